// The sizes and names of docs/formats.md, in plain loops.
import { lane } from './reference';

export function drawnSizes(seed, least, most, spread, count) {
  const [low, high] = [BigInt(least), BigInt(most)];
  const sizes = [];
  for (let page = 0; sizes.length < count; page++) {
    const bytes = lane(`${seed}/sizes`, page, 200_000);
    let next = 0;
    const draw = () => BigInt(bytes.readUInt32LE(4 * next++));
    const under = (n) => {
      let power = 1n;
      while (power < n) power *= 2n;
      for (;;) {
        const x = (n > 2n ** 32n ? draw() * 2n ** 32n + draw() : draw()) % power;
        if (x < n) return x;
      }
    };
    const onLogScale = () => {
      let doublings = 0n;
      while (low << doublings <= high) doublings++;
      for (;;) {
        const start = low << under(doublings);
        const size = start + under(start < high - low + 1n ? start : high - low + 1n);
        if (size <= high && under(size) < start) return size;
      }
    };
    for (let i = 0; i < 1024; i++)
      sizes.push(Number(spread === 'log' ? onLogScale() : low + under(high - low + 1n)));
  }
  return sizes.slice(0, count);
}

/** For each file, what `{dir}` becomes. */
export function treeFolders(count, fanout) {
  const deal = (members) => {
    const folders = Array.from({ length: Math.ceil(members.length / fanout) }, () => []);
    for (const [i, member] of members.entries())
      folders[Math.floor((i * folders.length) / members.length)].push(member);
    return folders;
  };
  let level = deal(Array(count).fill([])).map((files) => files.map(() => []));
  do {
    const folders = deal(level);
    const width = `${Math.max(...folders.map(({ length }) => length))}`.length;
    level = folders.map((members) =>
      members.flatMap((paths, i) =>
        paths.map((path) => [`${i + 1}`.padStart(width, '0'), ...path]),
      ),
    );
  } while (level.length > 1);
  return level[0].map((path) => path.join('/'));
}
