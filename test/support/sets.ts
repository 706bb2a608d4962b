// The sizes and names of docs/internals/formats.md, in plain loops.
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
    for (let i = 0; i < 1024 && sizes.length < count; i++)
      sizes.push(Number(spread === 'log' ? onLogScale() : low + under(high - low + 1n)));
  }
  return sizes;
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

/** The seed and the size of each file of `--count` in a generation. `sizes` is `[least, most]`. */
export function generationOf(seed, count, generation, churn, sizes, spread = 'even') {
  const firstSizes = drawnSizes(seed, ...sizes, spread, count);
  const pages = Array.from({ length: Math.ceil(count / 1024) }, (_, page) =>
    lane(`${seed}/churn`, page, 4096 * generation),
  );
  return firstSizes.map((size, i) => {
    let changed = 0;
    for (let g = 2; g <= generation; g++) {
      const draw = pages[Math.floor(i / 1024)].readUInt32LE(4 * (1024 * (g - 2) + (i % 1024)));
      if (draw * 100 < churn * 2 ** 32) changed = g;
    }
    if (!changed) return { seed: `${seed}/${i + 1}`, size };
    const own = `${seed}/${i + 1}/g${changed}`;
    return { seed: own, size: drawnSizes(own, ...sizes, spread, 1)[0] };
  });
}
