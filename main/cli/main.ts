import { Command, CommanderError, InvalidArgumentError } from 'commander'
import { ValueError } from '../../core/formula/value-error.ts'
import { OutOfMemoryError } from '../../core/kernels/arena.ts'
import manifest from '../../package.json' with { type: 'json' }
import { checkCommand } from './check-command.ts'
import type { FitOptions } from './fit-command.ts'
import { EXIT, Refusal } from './refusal.ts'
import { runCommand, type RunOptions } from './run-command.ts'
import { printable } from './summary.ts'
import type { VerifyOptions } from './verify-command.ts'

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

const runningCommand = (name: string, description: string) =>
  caseCommand(name, description)
    .option('--json', 'print the results as one JSON object, in SI')
    .option('--fields', 'add the final value of every field in every cell to the JSON')
    .option('--threads <n>', "the most threads to use; by default the machine's cores", wholeNumber)
    .option('--out <dir>', 'write the results into this folder')
    .option('--project <file>', 'keep the case and the run in this project, which is made if need be')
    .option('--redis <url>', "hand a study's members to the workers of this Redis")

runningCommand('run', 'run a case, or the study in it')
  .option('--continue <run>', "go on from the checkpoint of the project's run of this number")
  .action(async (path: string, options: RunOptions) => {
    process.exitCode = await runCommand(path, options)
  })

runningCommand('fit', "fit a case's inputs to measured data")
  .argument('<data>', 'a CSV, TSV or XLSX file')
  .requiredOption('--match <series=column...>', 'a series of the run, and the column that measures it')
  .requiredOption(
    '--vary <path...>',
    'an input to fit, perhaps with bounds, as in "ore.dispersivity=1 mm..10 cm"',
  )
  .option('--time <column>', 'the column of times or dates')
  .option('--against <column>', 'instead of time, the column along the x axis of a plot')
  .option('--unit <column=unit...>', 'the unit of a column whose header lacks it')
  .option('--sheet <name>', 'the sheet of a workbook')
  .option('--decimal <mark>', 'point or comma, if the numbers could be read either way')
  .option('--dates <order>', 'day-first or month-first, if the dates could be read either way')
  .option('--start <date>', 'the date of time zero, as 2026-03-04')
  .option('--into <case>', 'another case, to carry the fitted values into')
  .option('--save <file>', 'where to write that case with them')
  .action(async (path: string, data: string, options: FitOptions) => {
    process.exitCode = await (await import('./fit-command.ts')).fitCommand(path, data, options)
  })

program
  .command('worker')
  .description('run the members of studies that others hand to a Redis')
  .option('--redis <url>', 'its address; POREFRONT_REDIS if left out, which keeps a password out of sight')
  .option('--threads <n>', 'how many members at a time', wholeNumber)
  .action(async (options: { redis?: string; threads?: number }) =>
    (await import('./worker-command.ts')).workerCommand(options),
  )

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
  .command('apply')
  .description("run a unit cell, and write a copy of another case that has the cell's results")
  .argument('<cell>', 'the unit-cell case')
  .argument('<case>', 'a heap, thermal, transport or flow case')
  .option('--out <file>', 'the copy; by default beside the case, named after both')
  .action(async (cell: string, path: string, options: { out?: string }) => {
    process.exitCode = (await import('./apply-command.ts')).applyCommand(cell, path, options)
  })

program
  .command('verify')
  .description('run the published cases, and compare the results with the papers and with theory')
  .argument('[name]', 'one verification; all, if left out')
  .option('--json', 'print the results as one JSON object')
  .option('--coarse', 'take only the coarse levels of each study')
  .option('--out <file>', 'write the results as a PDF report too')
  .action(async (name: string | undefined, options: VerifyOptions) => {
    process.exitCode = await (await import('./verify-command.ts')).verifyCommand(name, options)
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
