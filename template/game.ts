// Keep the ball in play: Up and Down move the paddle.
import { clamp, Color, includeSprites, keys, screen, TextLayer } from "gbats";

const PADDLE = includeSprites("./paddle.png");
const BALL = includeSprites("./ball.png");
const PADDLE_X = 8;
const TOP = 16;

export class Game {
  paddleY = 72;
  ballX: fx32 = 116;
  ballY = 40;
  /** An `fx32` holds a fraction, and is as fast as a whole number. */
  speedX: fx32 = 2;
  speedY = 1;
  score = 0;
  private text = new TextLayer(0, TOP);

  constructor() {
    screen.backdrop = Color.hex(0x181830);
    this.setScore(0);
  }

  update() {
    this.paddleY = clamp(this.paddleY + 3 * keys.axisY(), TOP, screen.height - PADDLE.height);
    this.ballX += this.speedX;
    this.ballY += this.speedY;
    if (this.ballY <= TOP || this.ballY >= screen.height - BALL.height) this.speedY = -this.speedY;
    if (this.ballX >= screen.width - BALL.width) this.speedX = -this.speedX;

    const atPaddle = this.ballX > PADDLE_X && this.ballX <= PADDLE_X + PADDLE.width;
    const inReach = this.ballY + BALL.height > this.paddleY && this.ballY < this.paddleY + PADDLE.height;
    if (this.speedX < 0 && atPaddle && inReach) {
      this.setScore(this.score + 1);
      this.speedX = Math.min(0.25 - this.speedX, 6);
    } else if (this.ballX < -BALL.width) {
      this.setScore(0);
      this.speedX = 2;
    }
  }

  draw() {
    PADDLE.draw(PADDLE_X, this.paddleY);
    BALL.draw(this.ballX, this.ballY);
  }

  private setScore(score: number) {
    this.score = score;
    this.text.fillRect(0, 0, screen.width, TOP, Color.hex(0x303078));
    this.text.drawText(8, 4, `Score ${score}`);
  }
}
