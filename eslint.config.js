import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['**/vendor/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, L: 'readonly', uPlot: 'readonly' } },
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'no-console': 'error',
      'no-nested-ternary': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: 'Names must stay text. Build elements with h().',
        })),
      ],
    },
  },
];
