function kernel(seed) {
  let longest = 0;
  for (let i = 1; i < 90000 + seed; i++) {
    let x = i,
      steps = 0;
    while (x !== 1) {
      if (x % 2 === 0) x /= 2;
      else x = 3 * x + 1;
      steps++;
    }
    if (steps > longest) longest = steps;
  }
  return longest;
}
