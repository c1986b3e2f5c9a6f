require('../bin/library').ensureLibrary();
module.exports = require('../build/lib/index.js');
