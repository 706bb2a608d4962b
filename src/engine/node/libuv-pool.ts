// libuv has four threads for the whole process. Slow calls take turns on two of them, however many
// jobs run, so that the program's own file and DNS calls stay quick.
let freeSlots = 2;
const queue: Array<() => void> = [];

export async function onLibuvPool<T>(call: () => Promise<T>): Promise<T> {
  if (freeSlots > 0) freeSlots--;
  else await new Promise<void>((resolve) => queue.push(resolve));
  try {
    return await call();
  } finally {
    const next = queue.shift();
    if (next) next();
    else freeSlots++;
  }
}
