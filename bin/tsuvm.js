#!/usr/bin/env node
// Under `node -C tsuvm-source` the package runs from its TypeScript sources.
if (require.resolve('#cli').endsWith('.ts')) require('tsx/cjs');
require('#cli');
