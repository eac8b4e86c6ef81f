async function costOf(id) {
  const { price, count } = await host.lookup(id);
  return price * count;
}

async function kernel(seed, size) {
  const ids = Array.from({ length: size }, (_, index) => seed + index);
  const costs = await Promise.all(ids.map((id) => costOf(id)));
  return costs.reduce((sum, cost) => sum + cost, 0);
}
