import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const layers = [
  ['types', 'core', 'numerics'],
  ['touchstone', 'ibis-iss', 'icm', 'ibis-interconnect', 'ibis-buffer'],
  ['writer', 'network', 'buffer-model'],
  ['channel-assembly', 'simulator'],
  ['report'],
  ['node'],
  ['cli'],
];
const FIRST_NODE_LAYER = 5;
const sameLayerImports = { 'ibis-buffer': ['ibis-interconnect'] };

function layerRule(name, layer) {
  const barred = layers
    .slice(layer)
    .flat()
    .filter((other) => !sameLayerImports[name]?.includes(other));
  const patterns = [
    { regex: `^@sigkit/(${barred.join('|')})(/|$)`, message: 'A package imports only from lower layers.' },
    { regex: `^(\\.\\./)+(${layers.flat().join('|')})/(src|dist)/`, message: 'Import a package by its name.' },
  ];
  const browser = layer < FIRST_NODE_LAYER;
  if (browser) patterns.push({ regex: `^(node:|(${builtinModules.join('|')})$)`, message: 'This runs in browsers.' });
  return {
    files: [`packages/${name}/src/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...(browser ? ['process', 'Buffer', 'require'] : ['require'])],
    },
  };
}

export default defineConfig(
  globalIgnores(['**/dist/', '**/generated/', '**/fixtures/', '.nx/', 'out/']),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' },
  },
  {
    files: ['packages/*/{src,wasm}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 400],
    },
  },
  { files: ['packages/*/test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  layers.flatMap((names, layer) => names.map((name) => layerRule(name, layer))),
);
