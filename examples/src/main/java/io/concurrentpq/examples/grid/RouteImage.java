package io.concurrentpq.examples.grid;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.ImageIO;

/** Draws a map with the cells that a search explored and the path that it found. */
public final class RouteImage {
  private static final int WIDTH_AIMED_AT = 1024;
  private static final int OPEN = 0xffffff;
  private static final int BLOCKED = 0x37474f;
  private static final int EXPLORED = 0xb3d9f7;
  private static final int PATH = 0xd84315;
  private static final int START = 0x2e7d32;
  private static final int GOAL = 0x6a1b9a;

  private final Grid grid;
  private final int scale;
  private final BufferedImage image;

  /** The search's last query is the scenario's. */
  public RouteImage(Grid grid, AStar search, Scenario scenario) {
    this.grid = grid;
    scale = Math.max(1, WIDTH_AIMED_AT / Math.max(grid.width(), grid.height()));
    image =
        new BufferedImage(scale * grid.width(), scale * grid.height(), BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < grid.height(); y++) {
      for (int x = 0; x < grid.width(); x++) {
        paint(grid.cell(x, y), 0, grid.isOpen(x, y) ? OPEN : BLOCKED);
      }
    }
    search.explored().forEach(cell -> paint(cell, 0, EXPLORED));
    search.path().forEach(cell -> paint(cell, scale < 3 ? 1 : 0, PATH));
    paint(scenario.start(), 5, START);
    paint(scenario.goal(), 5, GOAL);
  }

  public void writePng(OutputStream out) throws IOException {
    ImageIO.write(image, "png", out);
  }

  /** Fills a cell and a margin of pixels round it. */
  private void paint(int cell, int margin, int colour) {
    int left = cell % grid.width() * scale;
    int top = cell / grid.width() * scale;
    for (int y = Math.max(0, top - margin);
        y < Math.min(image.getHeight(), top + scale + margin);
        y++) {
      for (int x = Math.max(0, left - margin);
          x < Math.min(image.getWidth(), left + scale + margin);
          x++) {
        image.setRGB(x, y, colour);
      }
    }
  }
}
