class Particle {
  constructor(x, y) {
    this.x = x;
    this.y = y;
    this.vx = 0.5;
    this.vy = -0.25;
  }

  attract(other) {
    const dx = other.x - this.x,
      dy = other.y - this.y;
    const distance = Math.sqrt(dx * dx + dy * dy) + 1;
    if (distance > 400) return;
    this.vx += dx / (distance * distance);
    this.vy += dy / (distance * distance);
  }

  move() {
    this.x += this.vx * 0.01;
    this.y += this.vy * 0.01;
  }
}

function kernel(seed) {
  const swarm = Array.from(
    { length: 200 },
    (_, i) => new Particle(((i * 37 + seed) % 500) + 0.5, ((i * 91) % 500) + 0.5),
  );
  for (let step = 0; step < 120; step++) {
    for (const a of swarm) for (const b of swarm) if (a !== b) a.attract(b);
    swarm.forEach((particle) => particle.move());
  }
  return swarm.reduce((sum, particle) => sum + particle.x, 0);
}
