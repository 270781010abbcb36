class Ball {
  y: fx32 = 20;
  speed: fx32 = 0;
}

export function main(): void {
  const ball = new Ball();
  for (let frame = 0; frame < 60; frame++) {
    ball.speed += 0.25;
    ball.y += ball.speed;
    if (ball.y > 150 && ball.speed > 0) ball.speed *= -0.5;
  }
  const path: fx32[] = [3, 4];
  console.log(ball.y, ball.speed, Math.floor(ball.y), Math.hypot(path[0], path[1]), `${path[0] / path[1]}`);
}
