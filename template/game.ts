// Keep the ball in play: Up and Down move the paddle.
import { clamp, Color, includeSprites, keys, screen, TextLayer } from "gbats";

const PADDLE = includeSprites("./paddle.png");
const BALL = includeSprites("./ball.png");
const PADDLE_X = 8;
const TOP = 16;

export class Game {
  paddleY: i32 = 72;
  ballX: i32 = 116;
  ballY: i32 = 40;
  speedX: i32 = 2;
  speedY: i32 = 1;
  score: i32 = 0;
  private text: TextLayer = new TextLayer(0, TOP);

  constructor() {
    screen.backdrop = Color.hex(0x181830);
    this.setScore(0);
  }

  update(): void {
    this.paddleY = clamp(this.paddleY + 3 * keys.axisY(), TOP, screen.height - PADDLE.height);
    this.ballX += this.speedX;
    this.ballY += this.speedY;
    if (this.ballY <= TOP || this.ballY >= screen.height - BALL.height) this.speedY = -this.speedY;
    if (this.ballX >= screen.width - BALL.width) this.speedX = -this.speedX;

    const atPaddle = this.ballX > PADDLE_X && this.ballX <= PADDLE_X + PADDLE.width;
    const inReach = this.ballY + BALL.height > this.paddleY && this.ballY < this.paddleY + PADDLE.height;
    if (this.speedX < 0 && atPaddle && inReach) {
      this.setScore(this.score + 1);
      this.speedX = min(2 + this.score / 3, 6);
    } else if (this.ballX < -BALL.width) {
      this.setScore(0);
      this.speedX = 2;
    }
  }

  draw(): void {
    PADDLE.draw(PADDLE_X, this.paddleY);
    BALL.draw(this.ballX, this.ballY);
  }

  private setScore(score: i32): void {
    this.score = score;
    this.text.fillRect(0, 0, screen.width, TOP, Color.hex(0x303078));
    this.text.drawText(8, 4, `Score ${score}`);
  }
}
