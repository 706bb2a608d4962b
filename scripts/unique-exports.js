// Fails if two files of src/ export the same name. A reader who searches for a name should find one
// meaning.
const fs = require('node:fs');
const path = require('node:path');

const SOURCE = path.join(__dirname, '..', 'src');
const DECLARATION =
  /^export (?:abstract |async )?(?:function\*?|class|interface|type|const) (\w+)/gm;
/** The index.ts of every content exports these. src/catalog/definition.ts describes them. */
const NAMES_OF_EVERY_CONTENT = ['kind', 'maker', 'choices', 'modifiers', 'types', 'typeTakes'];

const files = fs.readdirSync(SOURCE, { recursive: true, encoding: 'utf8' });
/** @type {Map<string, string>} */
const fileByName = new Map();
for (const file of files.filter((name) => name.endsWith('.ts'))) {
  const text = fs.readFileSync(path.join(SOURCE, file), 'utf8');
  for (const [, name] of text.matchAll(DECLARATION)) {
    if (NAMES_OF_EVERY_CONTENT.includes(name)) continue;
    const otherFile = fileByName.get(name) ?? file;
    fileByName.set(name, file);
    if (otherFile === file) continue;
    console.error(`Both src/${otherFile} and src/${file} export ${name}. Rename one of them.`);
    process.exitCode = 1;
  }
}
