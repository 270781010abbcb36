// Drives a page in Chromium.
import { join } from "node:path";
import { chromium, type FrameLocator, type Page } from "playwright-core";
import { expect } from "vitest";
import { findTool } from "./tools.ts";

export const PATIENCE = { timeout: 60_000, interval: 100 };

export function launchChromium() {
  return chromium.launch({ executablePath: findTool("chromium") });
}

export function shows(page: Page | FrameLocator, selector: string, text: string | RegExp) {
  return expect.poll(() => page.locator(selector).textContent(), PATIENCE).toMatch(text);
}

/** Writes a screenshot to look at, if GBATS_SCREENSHOTS names a folder. */
export async function picture(page: Page, name: string): Promise<void> {
  if (process.env.GBATS_SCREENSHOTS) await page.screenshot({ path: join(process.env.GBATS_SCREENSHOTS, name) });
}
