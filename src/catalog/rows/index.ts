// This folder makes tables and templates: --columns, --template and `--type csv`. docs/rows.md is
// their manual.
//
// Rows differ in length, yet the row at any offset must be found without generating those before
// it. As an example, take `--template '{{int(1,40)}}'` and the offset 1,000,000.
//
// 1. A row is a list of *parts*. Here they are a number and a line end.
// 2. A part's values are divided into *classes*, in each of which all values have the same length.
//    Here one class has the 9 values of one digit, and the other the 31 values of two.
// 3. Each part has an endless *deck* of *cards*, one for each row, and a card names a class. The deck
//    is mixed so evenly that the cards of each class in any stretch can be counted by arithmetic
//    (generate/deck.ts). Here a block of 256 rows has 57 or 58 short ones, and so 710 or 711 bytes.
// 4. That gives the start of any block at once. A search finds that block 1,407 starts at about
//    999,533, and so holds the offset (generate/render.ts).
// 5. Only that block is generated. Its 256 cards are called the *hand*. Each row takes a random card
//    from the hand, and draws a value of that class (generate/writer.ts).
//
// To end at an exact size, the last rows get classes whose lengths add up to it (fit/closing.ts).
//
// The folders are the stages, in order:
//   syntax/    parses the typed text, such as `age:int(18,90)`
//   fields/    converts each field into parts, which both engines can write
//   layout/    arranges the parts as a row of CSV, JSON, a workbook or a template
//   fit/       finds the rows that give the wanted size
//   generate/  generates the bytes, as the addon's row_*.h files do

export { maker } from './maker';
export { alsoMakes, choices, modifiers, types, typeTakes } from './options';

export const kind = 'rows';
