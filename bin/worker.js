if (require.resolve('#worker').endsWith('.ts')) require('tsx/cjs');
require('#worker');
