function* readings(seed, count) {
  let value = seed;
  for (let index = 0; index < count; index++) {
    value = (value * 75 + 74) % 65537;
    yield value;
  }
}

function* above(limit, values) {
  for (const value of values) if (value > limit) yield value;
}

function* differences(values) {
  let previous = 0;
  for (const value of values) {
    yield Math.abs(value - previous);
    previous = value;
  }
}

function kernel(seed, size) {
  let total = 0;
  for (const difference of differences(above(10000, readings(seed, size)))) total += difference;
  return total;
}
