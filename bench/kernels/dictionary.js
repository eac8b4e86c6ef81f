// A plain object as a dictionary, with computed string keys. ES5.

function kernel(seed) {
  var words = [];
  for (var i = 0; i < 3000; i++) words.push("w" + (i * 7919).toString(36));
  var counts = {};
  for (var n = 0, state = seed; n < 500000; n++) {
    state = (state * 75 + 74) % 65537;
    var word = words[state % words.length];
    counts[word] = (counts[word] || 0) + 1;
    if (n % 1000 === 0) delete counts[word];
  }
  var commonest = words[0];
  for (var key in counts) if (counts[key] > (counts[commonest] || 0)) commonest = key;
  return commonest + " of " + Object.keys(counts).length;
}
