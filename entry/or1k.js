require('../bin/library').ensureLibrary();
module.exports = require('../build/lib/vip/or1k/index.js');
