/** A loader. Univer carries 6 MB of hyphenation patterns. Each language gets an empty set, as no cell needs them. */
module.exports = (source) => source.replace(/import\("\.\/[\w-]+\.js"\)/g, '["", "{}", []]');
