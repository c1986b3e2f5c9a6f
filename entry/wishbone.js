require('../bin/library').ensureLibrary();
module.exports = require('../build/lib/vip/wishbone/index.js');
