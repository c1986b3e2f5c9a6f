require('../bin/library').ensureLibrary();
module.exports = require('../build/lib/pci-load/index.js');
