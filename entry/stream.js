require('../bin/library').ensureLibrary();
module.exports = require('../build/lib/vip/stream/index.js');
