import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { OPERATION_NAMES } from '../../../main/service/api.ts'
import type { Dialogs } from '../../../main/service/host.ts'
import { example } from '../../run-case.ts'
import { caseFile, porefront, scratchFolder } from '../cli/porefront.ts'
import { COLUMN, ENDLESS, PATIENTLY, ROCK_FILE, withRockFile } from '../store/cases.ts'
import { named, started } from './started.ts'

test('every operation refuses a request of the wrong shape, as a value', async () => {
  const { service } = started()
  for (const name of OPERATION_NAMES) {
    for (const request of [undefined, 'text', { path: 'elsewhere' }])
      expect(await service.call(name, request), name).toMatchObject({
        ok: false,
        cause: expect.stringContaining('not valid'),
      })
  }
})

test('every example has a title, and opens as a case without problems', async () => {
  const { ask } = started()
  const { examples, models } = await ask('readCatalogue', {})
  expect(examples.length).toBeGreaterThan(1)
  for (const { name, title, model } of examples) {
    const stored = await ask('readCase', { id: await ask('createCase', { example: name }) })
    expect(title).not.toBe('Untitled case')
    expect(models.map((one) => one.name)).toContain(model)
    expect((await ask('checkCase', { id: stored.id, text: stored.text })).problems, name).toEqual([])
  }
})

test('an example brings its blurb and its data files', async () => {
  const examplesFolder = scratchFolder()
  mkdirSync(join(examplesFolder, 'data'))
  writeFileSync(join(examplesFolder, 'data/rock.grdecl'), ROCK_FILE)
  writeFileSync(
    join(examplesFolder, 'a.yaml'),
    '# One\n# two.\n#\n# Not this.\ntitle: A\nrock: { file: data/rock.grdecl }\n',
  )
  const { ask } = started({ examplesFolder })
  expect((await ask('readCatalogue', {})).examples).toMatchObject([{ title: 'A', blurb: 'One two.' }])
  const { files } = await ask('readCase', { id: await ask('createCase', { example: 'a.yaml' }) })
  expect(files).toMatchObject([{ name: 'data/rock.grdecl' }])
})

test('runs wait their turn, and cancelling one keeps its frames and starts the next', async () => {
  const { ask, start, stateOf, service } = started()
  const [first, second, third] = [await start(ENDLESS), await start(COLUMN), await start(COLUMN)]
  await vi.waitFor(async () => expect((await stateOf(first)).frames).toBeGreaterThan(1), PATIENTLY)
  expect((await ask('listActiveRuns', {})).map(({ status }) => status)).toEqual([
    'running',
    'queued',
    'queued',
  ])
  await expect(ask('newProject', { name: 'Other' })).rejects.toThrow('have not ended')
  await ask('cancelRun', { id: second })
  await ask('cancelRun', { id: first })
  await vi.waitFor(() => expect(service.isBusy).toBe(false), PATIENTLY)

  const states = await Promise.all([first, second, third].map(stateOf))
  expect(states).toMatchObject([
    { status: 'cancelled' },
    { status: 'cancelled', frames: 0 },
    { status: 'finished', frames: 5 },
  ])
  expect(await ask('readField', { id: first, frame: states[0].frames - 1, field: 0 })).toHaveLength(20)
  expect(states[2].outcome?.figures.find(({ name }) => name === 'solution.applied')?.value).toBeCloseTo(
    0.24,
    10,
  )
})

test('a killed solver leaves its run interrupted, with its frames, and the queue goes on', async () => {
  const { ask, start, stateOf, children, events } = started()
  const [doomed, next] = [await start(ENDLESS), await start(COLUMN)]
  await vi.waitFor(async () => expect((await stateOf(doomed)).frames).toBeGreaterThan(1), PATIENTLY)
  children.at(-1)?.kill()
  await vi.waitFor(async () => expect((await stateOf(next)).status).toBe('finished'), PATIENTLY)

  const { state, rows } = await ask('readRun', { id: doomed, from: 0 })
  expect(state).toMatchObject({
    status: 'interrupted',
    frames: rows.length,
    reason: expect.stringContaining('ended unexpectedly'),
  })
  expect(events).toContainEqual({
    type: 'failure',
    failure: expect.objectContaining({ mend: expect.stringContaining('Try again') }),
  })
  expect(await ask('exportRun', { id: doomed, format: 'csv', units: 'si' })).toMatchObject({
    fileName: 'Run-1-csv.zip',
  })
})

test('a run takes the saved text and the files that it reads, and can be reopened after both have changed', async () => {
  const { ask, service } = started()
  const text = withRockFile(example('oxygen-fireflood'))
  const id = await ask('createCase', { files: [named('case.yaml', text), named('unused.txt', 'x')] })
  expect(await ask('checkCase', { id, text })).toMatchObject({
    filesNamed: ['rock.grdecl'],
    problems: [{ cause: expect.stringContaining('not with the case') }],
  })
  await expect(ask('startRun', { caseId: id, revision: 1 })).rejects.toThrow('not with the case')
  await ask('attachFile', { id, ...named('rock.grdecl', ROCK_FILE) })
  const run = await ask('startRun', { caseId: id, revision: 1 })
  await ask('saveCase', { id, text: COLUMN, revision: 1 })
  await ask('attachFile', { id, ...named('rock.grdecl', 'spoilt') })
  await expect(ask('startRun', { caseId: id, revision: 1 })).rejects.toThrow('another window')
  await vi.waitFor(() => expect(service.isBusy).toBe(false), PATIENTLY)

  const reopened = await ask('readCase', { id: await ask('createCase', { run }) })
  expect(reopened).toMatchObject({ text, files: [{ name: 'rock.grdecl' }] })
  expect((await ask('checkCase', { id: reopened.id, text })).problems).toEqual([])
  expect(await ask('listRuns', {})).toMatchObject([{ status: 'finished' }])
})

test('the page reaches no file by naming it', async () => {
  const { ask, home } = started()
  const elsewhere = scratchFolder()
  const rock = join(elsewhere, 'rock.grdecl')
  writeFileSync(rock, ROCK_FILE)
  const project = join(elsewhere, 'p.porefront')
  porefront('run', caseFile(COLUMN), '--project', project)

  const id = await ask('createCase', { model: 'thermal' })
  const text = withRockFile(example('oxygen-fireflood')).replace('rock.grdecl', JSON.stringify(rock))
  expect((await ask('checkCase', { id, text })).problems[0].cause).toContain('is not with the case')
  await expect(ask('openProject', { recent: project })).rejects.toThrow('not one of the recent')
  await expect(ask('createCase', { example: '../examples/heap-wetting.yaml' })).rejects.toThrow('no example')
  await expect(ask('newProject', { name: '../outside' })).rejects.toThrow('cannot be the name')
  await expect(ask('chooseFiles', {})).rejects.toThrow('A browser cannot')
  expect(await ask('saveFile', named(rock, 'x'))).toMatchObject({
    fileName: expect.not.stringMatching(/[/\\]/),
  })
  expect(readFileSync(rock, 'utf8')).toBe(ROCK_FILE)
  expect(readdirSync(home).filter((name) => name.endsWith('.porefront'))).toEqual(['My project.porefront'])
})

test('with dialogs, files go where the user says, and never over a project', async () => {
  const folder = scratchFolder()
  let destination: string | undefined = join(folder, 'p.porefront')
  const dialogs: Dialogs = {
    chooseDestination: async () => destination,
    chooseFiles: async () => [],
    chooseProject: async () => caseFile(COLUMN),
  }
  const { ask } = started({ dialogs })
  await ask('newProject', {})
  await expect(ask('newProject', {})).rejects.toThrow('exists already')
  await expect(ask('saveFile', named('a.png', 'x'))).rejects.toThrow('is the open project')
  await expect(ask('openProject', {})).rejects.toThrow('not a Porefront project')
  expect((await ask('readWorkspace', {})).project?.name).toBe('p')

  destination = join(folder, 'absent', 'a.png')
  await expect(ask('saveFile', named('a.png', 'x'))).rejects.toThrow('cannot be read or written')
  destination = join(folder, 'a.png')
  expect(await ask('saveFile', named('a.png', 'x'))).toEqual({ savedAs: destination })
  destination = undefined
  expect(await ask('saveFile', named('a.png', 'y'))).toBeNull()
  expect(readFileSync(join(folder, 'a.png'), 'utf8')).toBe('x')
})

test('the next start has the same preferences and project, or says why not', async () => {
  const first = started()
  await first.ask('newProject', { name: 'Pad 4' })
  await first.ask('setPreferences', { units: 'field' })
  first.service.close()
  const second = started({}, first.home)
  second.service.resume()
  expect(await second.ask('readWorkspace', {})).toMatchObject({
    project: { name: 'Pad 4' },
    preferences: { units: 'field', theme: 'system' },
  })
  second.service.close()
  writeFileSync(join(first.home, 'Pad 4.porefront'), 'spoilt')
  second.service.resume()
  expect(await second.ask('readWorkspace', {})).toMatchObject({
    project: undefined,
    notice: { cause: expect.stringContaining('not a Porefront project') },
  })
})

test('a run that the command line adds is announced', async () => {
  const { ask, events, home } = started()
  await ask('newProject', { name: 'Shared' })
  porefront('run', caseFile(COLUMN), '--project', join(home, 'Shared.porefront'))
  await vi.waitFor(() => expect(events).toContainEqual({ type: 'runs' }), PATIENTLY)
  expect(await ask('listRuns', {})).toMatchObject([{ status: 'finished', title: 'Column' }])
})
