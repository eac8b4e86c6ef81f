// Secret and public data in one loop, and in the same objects. Each reaches its own channel.

function kernel(seed) {
  const staff = [];
  for (let id = 0; id < 2000; id++) {
    staff.push({ hours: 20 + (id % 21), rate: cast(15 + ((id * 37) % 60), "secret"), desk: (id * 7 + seed) % 50 });
  }
  let hours = 0;
  let wages = 0;
  let desks = 0;
  for (let week = 0; week < 3000; week++) {
    for (let i = 0; i < staff.length; i++) {
      const person = staff[i];
      hours += person.hours;
      if (person.rate > 50) wages += person.rate * 40;
      else wages += person.rate * person.hours;
      if (person.desk === week % 50) desks++;
    }
  }
  output("public", hours);
  output("secret", wages);
  return desks;
}
