async function step(total, index) {
  return (total * 31 + index) % 1000003;
}

async function kernel(seed, size) {
  let total = seed;
  for (let index = 0; index < size; index++) total = await step(total, index);
  return total;
}
