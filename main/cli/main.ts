import { Command, CommanderError, InvalidArgumentError } from 'commander'
import { ValueError } from '../../core/formula/value-error.ts'
import { OutOfMemoryError } from '../../core/kernels/arena.ts'
import manifest from '../../package.json' with { type: 'json' }
import { checkCommand } from './check-command.ts'
import { EXIT, Refusal } from './refusal.ts'
import { runCommand, type RunOptions } from './run-command.ts'
import { printable } from './summary.ts'

function wholeNumber(text: string): number {
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text)
  throw new InvalidArgumentError('Give a whole number from 1.')
}

const program = new Command('porefront')
  .description(manifest.description)
  .version(manifest.version)
  .exitOverride()

const caseCommand = (name: string, description: string) =>
  program
    .command(name)
    .description(description)
    .argument('<case>', 'the case file')
    .option(
      '--set <path=value>',
      'replace one value, as in "schedule[1].for=5 d"',
      (next, all?: string[]) => [...(all ?? []), next],
    )

caseCommand('run', 'run a case')
  .option('--json', 'print the results as one JSON object, in SI')
  .option('--fields', 'add the final value of every field in every cell to the JSON')
  .option('--threads <n>', "the most threads to use; by default the machine's cores", wholeNumber)
  .option('--out <dir>', 'write the results into this folder')
  .option('--project <file>', 'keep the case and the run in this project, which is made if need be')
  .action(async (path: string, options: RunOptions) => {
    process.exitCode = await runCommand(path, options)
  })

caseCommand('check', 'check a case without running it').action(
  (path: string, options: { set?: string[] }) => {
    process.exitCode = checkCommand(path, options)
  },
)

// Commands that need SQLite or the server load them only when called, so that a plain run starts at once.
program
  .command('runs')
  .description("list a project's runs")
  .requiredOption('--project <file>', 'the project')
  .option('--json', 'print them as a JSON list, in SI')
  .action(async (options: { project: string; json?: boolean }) =>
    (await import('./runs-command.ts')).runsCommand(options),
  )

program
  .command('verify')
  .description('run the published cases, and compare the results with the papers and with theory')
  .argument('[name]', 'one verification; all, if left out')
  .option('--json', 'print the results as one JSON object')
  .option('--coarse', 'take only the coarse levels of each study')
  .action(async (name: string | undefined, options: { json?: boolean; coarse?: boolean }) => {
    process.exitCode = (await import('./verify-command.ts')).verifyCommand(name, options)
  })

program
  .command('serve')
  .description('serve the app to a browser on this machine, and print its address')
  .option('--project <file>', 'the project to open, which is made if need be')
  .action(async (options: { project?: string }) => (await import('./serve-command.ts')).serveCommand(options))

/** Prints what a user needs to know of an error, and gives the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.finished : EXIT.badInput
  if (error instanceof OutOfMemoryError) return report(Refusal.of(error.message, 'Use fewer cells.'))
  if (error instanceof ValueError) return report(Refusal.of(error.message, error.mend))
  if (error instanceof Refusal) {
    console.error(printable(error.message))
    return EXIT.badInput
  }
  console.error('Porefront met a fault of its own. Please report it, with the case and these lines:\n', error)
  return EXIT.fault
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})
try {
  await program.parseAsync()
} catch (error) {
  process.exitCode = report(error)
}
