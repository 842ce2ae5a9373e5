/** The consumer has left. */
class Abandoned extends Error {}

/** Turns work that pushes its results into an iterable. At each `pause`, it waits until they have all been taken. */
export async function* pulled<Item>(
  produce: (push: (item: Item) => void, pause: () => Promise<void> | void) => Promise<void>,
): AsyncGenerator<Item> {
  const batch: Item[] = [];
  let paused: { resume(): void; abandon(error: Error): void } | undefined;
  let onPause = (): void => {};
  const nextPause = (): Promise<void> =>
    new Promise((resolve) => {
      onPause = resolve;
    });

  let isDone = false;
  let waiting = nextPause();
  const work = produce(
    (item) => batch.push(item),
    () =>
      batch.length === 0
        ? undefined
        : new Promise((resume, abandon) => {
            paused = { resume, abandon };
            onPause();
          }),
  );
  const finish = (): void => {
    isDone = true;
    onPause();
  };
  const settled = work.then(finish, finish);
  try {
    for (;;) {
      await waiting;
      yield* batch.splice(0);
      if (isDone) return await work;
      waiting = nextPause();
      paused?.resume();
    }
  } finally {
    // The work closes its files as this passes through it.
    paused?.abandon(new Abandoned());
    await settled;
  }
}
