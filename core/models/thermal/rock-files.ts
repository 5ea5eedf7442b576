import { suggestName, ValueError } from '../../formula/value-error.ts'
import type { Triple } from '../../mesh/grid.ts'
import { readGrdecl, type Grdecl } from '../schema/grdecl.ts'
import type { Path } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'

/** The GRDECL files of a case, each read once, and which of their arrays the case uses. */
export class RockFiles {
  private readonly files = new Map<string, { content: Grdecl; path: Path; unused: Set<string> }>()
  private readonly scope: Scope

  constructor(scope: Scope) {
    this.scope = scope
  }

  open(file: string, path: Path, counts?: Triple<number>): Grdecl {
    const known = this.files.get(file)
    if (known) return known.content
    const content = readGrdecl(file, this.scope.readFile, counts)
    this.files.set(file, { content, path, unused: new Set(content.arrays.keys()) })
    return content
  }

  /** Of a file that is open. */
  array(file: string, keyword: string): Float64Array {
    const opened = this.files.get(file)
    const values = opened?.content.arrays.get(keyword)
    opened?.unused.delete(keyword)
    if (values) return values
    const names = [...(opened?.content.arrays.keys() ?? [])]
    throw new ValueError(
      `${file} has no array ${keyword}.`,
      `Add it, or name another under "keyword". ${names.length > 0 ? suggestName(keyword, names) : 'The file has none.'}`,
    )
  }

  /** An array such as NTG or MULTZ would change the answer in the program that the file was made for. */
  warnOfUnusedArrays(): void {
    for (const [file, { path, unused }] of this.files) {
      if (unused.size > 0)
        this.scope.warn(path, `Nothing in the case uses ${[...unused].join(', ')} of ${file}.`)
    }
  }
}
