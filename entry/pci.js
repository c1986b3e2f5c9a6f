require('../bin/library').ensureLibrary();
module.exports = require('../build/lib/vip/pci/index.js');
