require('../bin/library').ensureLibrary();
module.exports = require('../build/lib/regress/mocha.js');
