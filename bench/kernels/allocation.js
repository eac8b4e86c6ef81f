// Allocation: many small objects and arrays, of which one in four stays alive to the end. ES5.

function order(id, price) {
  return {
    id: id,
    lines: [
      { price: price, count: 1 + (id % 3) },
      { price: price + 5, count: 2 },
    ],
  };
}

function cost(lines) {
  return lines[0].price * lines[0].count + lines[1].price * lines[1].count;
}

function kernel(seed) {
  var kept = [];
  for (var id = 0; id < 200000; id++) {
    var next = order(id, (id * 37 + seed) % 1000);
    if (next.lines[0].price % 4 === 0) kept.push(next);
  }
  var total = 0;
  for (var i = 0; i < kept.length; i++) total += cost(kept[i].lines);
  return total;
}
