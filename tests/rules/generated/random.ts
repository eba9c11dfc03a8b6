import fc from 'fast-check';

/** The same seed gives the same choices. */
export function randomFrom(seed) {
  const [stream] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  const below = (limit) => stream.next().value % limit;
  return {
    between: (least, most) => least + below(most - least + 1),
    chance: (percent) => below(100) < percent,
    pick: (items) => items[below(items.length || 1)],
    shuffled: (items) =>
      items
        .map((item) => [below(1e6), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export function remove(list, item) {
  list.splice(list.indexOf(item), 1);
}

/** Makes one change, of a kind that the program has a place for, and gives its name. `faults` lists the places of each. */
export function plantOne(random, faults) {
  const [name, [places, change]] = random.pick(Object.entries(faults).filter(([, [places]]) => places.length > 0));
  change(random.pick(places));
  return name;
}
