import { yaml } from '@codemirror/lang-yaml'
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language'
import { drawSelection, EditorView, lineNumbers } from '@codemirror/view'
import { tags } from '@lezer/highlight'

const RAISED = { background: 'var(--panel)', color: 'var(--text)', borderColor: 'var(--line)' }

/** YAML in the colours of whichever theme is on. */
export const codeLook = [
  yaml(),
  lineNumbers(),
  drawSelection(),
  EditorView.lineWrapping,
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.propertyName, color: 'var(--accent)' },
      { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
      { tag: tags.string, color: 'var(--good)' },
      { tag: tags.punctuation, color: 'var(--muted)' },
    ]),
  ),
  EditorView.theme({
    '&': { height: '100%', fontSize: '12.5px' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6' },
    '.cm-content': { padding: '10px 0' },
    '.cm-cursor': { borderColor: 'var(--text)' },
    '.cm-selectionBackground': { background: 'var(--accent-wash) !important' },
    '.cm-gutters': { ...RAISED, color: 'var(--muted)', paddingLeft: '6px' },
    '.cm-tooltip, .cm-panels, .cm-textfield, .cm-button': RAISED,
  }),
]
