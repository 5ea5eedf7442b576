/** Each layer of core may use only those before it. */
const LAYERS = [
  'maths',
  'formula',
  'kernels',
  'linear',
  'mesh',
  'laws',
  'schemes',
  'models',
  'case',
  'studies',
]

const forbid = (name, from, to) => ({ name, severity: 'error', from, to })
const CORE = { path: '^core/' }
const RENDERER = { path: '^renderer/' }
const NODE_BUILT_INS = { dependencyTypes: ['core'] }

module.exports = {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    forbid('no-missing-modules', {}, { couldNotResolve: true }),
    ...LAYERS.map((layer, at) =>
      forbid(
        `${layer}-uses-only-earlier-layers`,
        { path: `^core/${layer}/` },
        { ...CORE, pathNot: `^core/(${LAYERS.slice(0, at + 1).join('|')})/` },
      ),
    ),
    forbid('core-is-free-of-node', CORE, NODE_BUILT_INS),
    forbid('core-is-free-of-fronts', CORE, { path: '^(main|renderer)/' }),
    forbid('core-is-free-of-platforms', CORE, {
      path: '(^|node_modules/)(electron|@?vue|pinia|@kitware|(@types/)?better-sqlite3)(/|$)',
    }),
    forbid('main-is-free-of-the-renderer', { path: '^main/' }, RENDERER),
    forbid('renderer-uses-only-the-api', RENDERER, { path: '^main/', pathNot: '^main/service/api\\.ts$' }),
    forbid('renderer-is-free-of-node', RENDERER, NODE_BUILT_INS),
    forbid(
      'only-the-desktop-runs-electron',
      { path: '^main/', pathNot: '^main/desktop/' },
      { path: '^node_modules/electron/', dependencyTypesNot: ['type-only'] },
    ),
    forbid('source-is-free-of-tests', { path: '^(core|main|renderer)/' }, { path: '^test/' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    // Imports of types count too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
}
