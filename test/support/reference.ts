// docs/internals/formats.md in plain loops. It shares no code with the product, only the list of words.
import { createCipheriv, createHash } from 'node:crypto';
import { BUILT_IN_WORDS } from '../../src/content/built-in-words';

export const WORDS = BUILT_IN_WORDS.trim().split(/\s+/);

export const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const eolOf = ({ eol }) => (eol === 'crlf' ? '\r\n' : '\n');
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

export function repeated(pattern, size, start = 0) {
  const bytes = Buffer.from(pattern);
  const out = Buffer.alloc(size);
  for (let i = 0; i < size; i++) out[i] = bytes[(start + i) % bytes.length];
  return out;
}

/** `start` must be a multiple of 16. */
export function lane(seed, number, length, start = 0) {
  const counter = (BigInt(number) << 64n) + BigInt(start / 16);
  const key = Buffer.from(sha256(seed).slice(0, 32), 'hex');
  const iv = Buffer.from(counter.toString(16).padStart(32, '0'), 'hex');
  return createCipheriv('aes-128-ctr', key, iv).update(Buffer.alloc(length));
}

function draws(seed, number, count) {
  const bytes = lane(seed, number, count * 4);
  return upTo(count).map((i) => bytes.readUInt32LE(i * 4));
}

const pick = (draw, count) => Number((BigInt(draw) * BigInt(count)) >> 32n);
const wide = (a, b, count) => Math.floor(((b % 2 ** 20) * 2 ** 32 + a) * 2 ** -52 * count);

function mix(value) {
  let x = BigInt.asUintN(32, BigInt(value));
  x = BigInt.asUintN(32, (x ^ (x >> 16n)) * 0x85ebca6bn);
  x = BigInt.asUintN(32, (x ^ (x >> 13n)) * 0xc2b2ae35n);
  return Number(x ^ (x >> 16n));
}

function spell(value, alphabet, width) {
  let text = '';
  for (let place = 0, rest = value; place < width; place++) {
    text = alphabet[rest % alphabet.length] + text;
    rest = Math.floor(rest / alphabet.length);
  }
  return text;
}

function cut(characters, size) {
  const out = Buffer.alloc(size, ' ');
  let at = 0;
  for (const character of characters) {
    if (at + Buffer.byteLength(character) > size) break;
    at += out.write(character, at);
  }
  return out;
}

function random({ size, seed, compressible = 0, dedupe = 0 }) {
  const kept = Math.max(16, Math.round((4096 * (10000 - Math.round(compressible * 100))) / 10000));
  const dups = (block) => Math.floor((block * Math.round(dedupe * 100)) / 10000);
  const blocks = upTo(Math.ceil(size / 4096)).map((block) => {
    let source = block - dups(block);
    if (dups(block + 1) !== dups(block)) source = Math.floor(mix(block) * 2 ** -32 * source);
    return lane(seed, 0, 4096, source * 4096).fill(0, kept);
  });
  return Buffer.concat(blocks).subarray(0, size);
}

function* drawnCharacters(seed, alphabet) {
  const isEven = new Set(alphabet.map((character) => Buffer.byteLength(character))).size === 1;
  const group = upTo(13).findLast((length) => alphabet.length ** length <= 4096) || 1;
  for (let block = 0; ; block++) {
    if (isEven) {
      for (const draw of draws(seed, block, 4096)) {
        yield* spell(pick(draw, alphabet.length ** group), alphabet, group);
      }
      continue;
    }
    const deck = upTo(Math.ceil(16384 / alphabet.length)).flatMap(() => alphabet);
    for (const [i, draw] of draws(seed, block, deck.length).entries()) {
      const other = i + pick(draw, deck.length - i);
      [deck[i], deck[other]] = [deck[other], deck[i]];
      yield deck[i];
    }
  }
}

function* randomText(options) {
  const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
  const { alphabet = `${letters}${letters.toLowerCase()}0123456789`, width } = options;
  let count = 0;
  for (const character of drawnCharacters(options.seed, [...alphabet])) {
    yield character;
    if (width && ++count % width === 0) yield* eolOf(options);
  }
}

function* sequence(options) {
  const { alphabet = '0123456789', width = 15 } = options;
  for (let i = 0; ; i++) yield* spell(i, [...alphabet], width) + eolOf(options);
}

function capitalised(word) {
  const isSettled = (text) => /^[\u0020-\u109f\u1100-\u1c7f\u1cc0-\u1fff]$/u.test(text);
  const [first, ...rest] = word;
  const capital = first.toUpperCase();
  return isSettled(first) && isSettled(capital) ? capital + rest.join('') : word;
}

function textsOf(list, distinct) {
  const gcd = (a, b) => (b ? gcd(b, a % b) : a);
  let stride = Math.floor(list.length * 0.618);
  while (gcd(stride, list.length) !== 1) stride++;
  const text = (count, rank) => {
    let salt = mix(count);
    return upTo(count).map((place) => {
      const digit = Math.floor(rank / list.length ** place) % list.length;
      const word = (digit * stride + salt) % list.length;
      salt = mix(salt + word + 1);
      return list[word];
    });
  };
  const numbered = (number) => {
    for (let count = 1, left = distinct, rank = number; ; count++) {
      const share = Math.min(Math.ceil(left / (5 - count)), list.length ** count);
      if (rank < share) return text(count, rank);
      [rank, left] = [rank - share, left - share];
    }
  };
  if (distinct) {
    const numberOf = (i) => (distinct > 1024 ? Math.floor((i / 1024) * distinct) : i);
    return { numbered, closers: upTo(Math.min(distinct, 1024)).map(numberOf).map(numbered) };
  }
  const lengths = list.map((word) => Buffer.byteLength(capitalised(word)));
  const firsts = list.filter((_, i) => lengths.indexOf(lengths[i]) === i).map((word) => [word]);
  return { closers: [...upTo(1024).map((i) => text(1 + (i % 4), Math.floor(i / 4))), ...firsts] };
}

function sumsOf(lengths) {
  const isSum = [true];
  const steps = [...new Set(lengths)];
  for (let bytes = 1; bytes < 70000; bytes++) isSum.push(steps.some((step) => isSum[bytes - step]));
  return isSum;
}

function records(options, list) {
  const { size, seed, maxNumber = 99999999, distinct } = options;
  const { numbered, closers } = textsOf(list, distinct);
  const line = (number, [first, ...rest]) =>
    Buffer.from(`${number}. ${[capitalised(first), ...rest].join(' ')}${eolOf(options)}`);
  const usual = String(Math.ceil(maxNumber / 2)).length;
  const closingLengths = upTo(usual).map((i) => usual - i);
  if (String(maxNumber).length > usual) closingLengths.push(usual + 1);
  const lengthsFor = (digits) => closers.map((text) => line('', text).length + digits);
  const sums = [sumsOf(lengthsFor(usual)), sumsOf(closingLengths.flatMap(lengthsFor))];
  const grade = (bytes) => (sums[0][bytes] ? 0 : sums[1][bytes] ? 1 : 2);

  function* candidates(d) {
    const drawn = upTo(1 + (d[1] >>> 30)).map((i) => list[pick(d[2 + i], list.length)]);
    const text = distinct ? numbered(wide(d[2], d[3], distinct)) : drawn;
    yield line(1 + wide(d[0], d[1], maxNumber), text);
    for (const digits of closingLengths) {
      const low = 10 ** (digits - 1);
      const number = low + wide(d[0], d[1], Math.min(maxNumber, low * 10 - 1) - low + 1);
      const first = pick(d[5], closers.length);
      for (const i of closers.keys()) yield line(number, closers[(first + i) % closers.length]);
    }
  }

  let blockSize = 32749;
  while (grade(blockSize) === 2) blockSize++;
  const blocks = Math.max(1, Math.floor(size / blockSize));
  const lines = [];
  for (let block = 0; block < blocks; block++) {
    let rest = block === blocks - 1 ? size - block * blockSize : blockSize;
    if (grade(rest) === 2) throw new Error('Whole records cannot add up to this size.');
    const all = draws(seed, block, 6 * Math.ceil(rest / 5));
    for (let i = 0; rest > 0; i += 6) {
      for (const bytes of candidates(all.slice(i, i + 6))) {
        if (bytes.length > rest || grade(rest - bytes.length) > grade(rest)) continue;
        lines.push(bytes);
        rest -= bytes.length;
        break;
      }
    }
  }
  return Buffer.concat(lines);
}

function compute(options, words) {
  if (options.random) return random(options);
  if (options.randomText) return cut(randomText(options), options.size);
  if (options.sequence) return cut(sequence(options), options.size);
  if (options.records) return records(options, words);
  const line = options.line === undefined ? undefined : options.line + eolOf(options);
  return repeated(line ?? options.text ?? options.bytes ?? [0], options.size);
}

const computed = new Map();
const MOST_REMEMBERED = 100;

/** The bytes for the library's options, whose size is a number. Both engines ask for the same. */
export function reference(options, words = WORDS) {
  const isSlow = options.records || options.sequence || options.randomText;
  if (!isSlow || words !== WORDS) return compute(options, words);
  const key = JSON.stringify({ ...options, engine: undefined });
  if (computed.size === MOST_REMEMBERED) computed.clear();
  if (!computed.has(key)) computed.set(key, compute(options, words));
  return Buffer.from(computed.get(key));
}

/** One of each kind of content. */
export const CONTENTS = [
  ['zeros', { zeros: true }],
  ['a line', { line: 'The quick brown fox' }],
  ['random bytes', { random: true, seed: '7' }],
  ['random text', { randomText: true, seed: '7', width: 61 }],
  ['records', { records: true, seed: '7' }],
  ['a sequence', { sequence: true }],
];

/** The library's options as the command's. */
export function flagsOf(options) {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    return value === true ? [flag] : [flag, String(value)];
  });
}
