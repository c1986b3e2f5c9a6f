if (require.resolve('#internal/regress/worker').endsWith('.ts')) require('tsx/cjs');
require('#internal/regress/worker');
