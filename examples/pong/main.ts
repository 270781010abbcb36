// Pong. Up and Down move the left paddle. The first to seven points wins, and Start plays again.
import { Color, Font, Key, Note, TextLayer, clamp, includeSprites, keys, nextFrame, random } from "gbats";
import { noise, screen, square1, square2 } from "gbats";

const ballPicture = includeSprites("./ball.png");
const paddlePictures = includeSprites("./paddles.png", { width: 8, height: 32 });
const digits = includeSprites("./digits.png", { width: 16, height: 32 });

const BALL_SIZE = 8;
const PADDLE_WIDTH = 8;
const PADDLE_HEIGHT = 32;
const WINNING_SCORE = 7;
const SERVE_DELAY = 45;

class Paddle {
  y = (screen.height - PADDLE_HEIGHT) / 2;
  score = 0;

  constructor(readonly x: number) {}

  get middle() {
    return this.y + PADDLE_HEIGHT / 2;
  }

  move(pixels: number) {
    this.y = clamp(this.y + pixels, 0, screen.height - PADDLE_HEIGHT);
  }
}

class Ball {
  x: fx32 = (screen.width - BALL_SIZE) / 2;
  y: fx32 = (screen.height - BALL_SIZE) / 2;
  speedX: fx32 = 1.75;
  speedY: fx32 = 0.25;
  delay = SERVE_DELAY;

  /** Serves to the left for a direction of -1, and to the right for 1. */
  constructor(direction: number) {
    this.speedX *= direction;
    this.speedY *= random.between(-4, 4);
  }

  get middle() {
    return Math.round(this.y) + BALL_SIZE / 2;
  }

  move() {
    if (this.delay-- > 0) return;
    this.x += this.speedX;
    this.y += this.speedY;
    if (this.y < 0 || this.y > screen.height - BALL_SIZE) {
      this.y = clamp(this.y, 0, screen.height - BALL_SIZE);
      this.speedY = -this.speedY;
      square1.play(Note.C4, 3);
    }
  }

  /** Each return is a little faster, and steeper the further from the paddle's middle it is struck. */
  bounceOff(paddle: Paddle) {
    const isComing = paddle.x > screen.width / 2 ? this.speedX > 0 : this.speedX < 0;
    const across = Math.abs(Math.round(this.x) - paddle.x);
    const along = this.middle - paddle.middle;
    if (!isComing || across >= PADDLE_WIDTH || Math.abs(along) > (PADDLE_HEIGHT + BALL_SIZE) / 2) return;
    this.speedX = clamp(this.speedX * -1.08, -5, 5);
    this.speedY = (along as fx32) / 6;
    square1.play(Note.C5, 4);
  }
}

const player = new Paddle(8);
const opponent = new Paddle(screen.width - 8 - PADDLE_WIDTH);

/** The opponent is slower than the player, and reacts only once the ball is coming over the net. */
function steerOpponent(ball: Ball) {
  const isAlert = ball.speedX > 0 && ball.x > screen.width / 2;
  const target = isAlert ? ball.middle : screen.height / 2;
  opponent.move(clamp(Math.trunc((target - opponent.middle) / 4), -2, 2));
}

function drawPlayers() {
  digits.draw(88, 12, player.score);
  digits.draw(136, 12, opponent.score);
  paddlePictures.draw(player.x, player.y, 0);
  paddlePictures.draw(opponent.x, opponent.y, 1);
}

/** Plays until the ball leaves the court, and returns who has won the point. */
function playRally(ball: Ball) {
  while (ball.x > -BALL_SIZE && ball.x < screen.width) {
    player.move(3 * keys.axisY());
    steerOpponent(ball);
    ball.move();
    ball.bounceOff(player);
    ball.bounceOff(opponent);
    drawPlayers();
    ballPicture.draw(Math.round(ball.x), Math.round(ball.y));
    nextFrame();
  }
  return ball.x < 0 ? opponent : player;
}

function playMatch() {
  player.score = opponent.score = 0;
  let winner = opponent;
  while (winner.score < WINNING_SCORE) {
    winner = playRally(new Ball(winner === player ? 1 : -1));
    winner.score++;
    noise.play(winner === player ? Note.C6 : Note.C3, 12);
    random.stir();
  }
  return winner;
}

export function main() {
  screen.backdrop = Color.hex(0x101830);
  const text = new TextLayer();
  text.priority = 3;
  const announce = (y: number, line: string, color: Color) =>
    text.drawText((screen.width - Font.builtIn.measure(line)) / 2, y, line, color);
  while (true) {
    text.clear();
    for (let y = 2; y < screen.height; y += 10) text.fillRect(119, y, 2, 6, Color.hex(0x384878));

    const hasWon = playMatch() === player;

    text.clearRect(119, 60, 2, 40);
    announce(68, hasWon ? "YOU WIN!" : "YOU LOSE", Color.YELLOW);
    announce(84, "Press Start", Color.WHITE);
    square2.playTune(hasWon ? [Note.C5, Note.E5, Note.G5, Note.C6] : [Note.G4, Note.E4, Note.C4]);
    while (!keys.pressed(Key.Start)) {
      drawPlayers();
      nextFrame();
    }
  }
}
