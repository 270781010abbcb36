// The smallest picture: a red, a green and a blue dot.
import { Color, Mode3 } from "gbats";

Mode3.show();
Mode3.setPixel(120, 80, Color.RED);
Mode3.setPixel(136, 80, Color.GREEN);
Mode3.setPixel(120, 96, Color.BLUE);
