#!/usr/bin/env node
require('./library').ensureLibrary();
// Under `node -C tsuvm-source` the package runs from its TypeScript sources.
if (require.resolve('#internal/cli/main').endsWith('.ts')) require('tsx/cjs');
require('#internal/cli/main');
