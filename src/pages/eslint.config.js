'use strict';
const js = require('@eslint/js');

module.exports = [
  js.configs.recommended,
  {
    rules: {
      'eqeqeq': 'error',
      'max-len': ['error', 100],
      'no-eval': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      // Text from the user's tables must never be parsed as HTML.
      'no-restricted-properties': [
        'error', {property: 'innerHTML'}, {property: 'outerHTML'}, {property: 'insertAdjacentHTML'},
      ],
    },
  },
  {
    // The page joins these files into one script, so only tsc knows which names exist.
    files: ['map/script/*.js'],
    languageOptions: {sourceType: 'script', ecmaVersion: 2021},
    rules: {'no-undef': 'off', 'no-unused-vars': ['error', {vars: 'local'}]},
  },
  {files: ['eslint.config.js'], languageOptions: {sourceType: 'commonjs'}},
];
