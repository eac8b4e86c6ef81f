function kernel(seed) {
  const lines = [];
  for (let i = 0; i < 40000; i++)
    lines.push(`item${(i * 7919 + seed) % 997},${(i * seed) % 89},${i % 3 ? "paid" : "open"}`);
  const orders = lines
    .map((line) => line.split(","))
    .map(([item, amount, state]) => ({ item, amount: Number(amount), paid: state === "paid" }))
    .filter((order) => order.paid);
  const totals = new Map();
  for (const { item, amount } of orders) totals.set(item, (totals.get(item) ?? 0) + amount);
  return JSON.stringify([...totals].sort((a, b) => b[1] - a[1]).slice(0, 5));
}
