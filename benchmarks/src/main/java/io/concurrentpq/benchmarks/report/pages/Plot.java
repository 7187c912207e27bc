package io.concurrentpq.benchmarks.report.pages;

import io.concurrentpq.benchmarks.report.measure.Figure;
import java.awt.Color;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A chart, in the report's one style. */
record Plot(String title, Chart<?, ?> chart) {
  private static final int WIDTH = 900;
  private static final int HEIGHT = 460;

  /** Named series of values, one for each category. */
  static Plot bars(
      String title,
      String xTitle,
      String yTitle,
      List<String> categories,
      Map<String, List<Double>> series) {
    CategoryChart chart = new CategoryChart(WIDTH, HEIGHT);
    series.forEach((name, values) -> chart.addSeries(name, categories, values));
    chart.getStyler().setLegendVisible(series.size() > 1);
    chart
        .getStyler()
        .setXAxisLabelRotation(categories.size() > 6 ? 30 : 0)
        .setPlotGridVerticalLinesVisible(false);
    chart.getStyler().setYAxisMin(0.0);
    return styled(title, xTitle, yTitle, chart, chart.getStyler());
  }

  /** Named series of x and y, on axes that are logarithmic unless y spans too little for that. */
  static Plot lines(
      String title, String xTitle, String yTitle, Map<String, List<double[]>> series) {
    XYChart chart = new XYChart(WIDTH, HEIGHT);
    series.forEach(
        (name, points) ->
            chart.addSeries(
                name,
                points.stream().mapToDouble(point -> point[0]).toArray(),
                points.stream().mapToDouble(point -> point[1]).toArray()));
    var heights =
        series.values().stream()
            .flatMap(List::stream)
            .mapToDouble(point -> point[1])
            .summaryStatistics();
    chart
        .getStyler()
        .setXAxisLogarithmic(true)
        .setYAxisLogarithmic(heights.getMax() > 100 * heights.getMin())
        .setMarkerSize(10);
    chart.getStyler().setDecimalPattern("#,###.###");
    return styled(title, xTitle, yTitle, chart, chart.getStyler());
  }

  /** Named series, each with the results of its forks at each step: a line of medians, and dots. */
  static Plot withSpread(
      String title,
      String xTitle,
      String yTitle,
      List<Integer> steps,
      Map<String, List<Figure>> series) {
    XYChart chart = new XYChart(WIDTH, HEIGHT);
    Plot plot = styled(title, xTitle, yTitle, chart, chart.getStyler());
    double[] places = IntStream.range(0, steps.size()).asDoubleStream().toArray();
    int drawn = 0;
    for (Map.Entry<String, List<Figure>> one : series.entrySet()) {
      Color colour = chart.getStyler().getSeriesColors()[drawn++];
      double[] medians = one.getValue().stream().mapToDouble(Figure::median).toArray();
      chart
          .addSeries(one.getKey(), places, medians)
          .setMarker(SeriesMarkers.NONE)
          .setLineColor(colour)
          .setLineStyle(SeriesLines.SOLID);
      for (int step = 0; step < steps.size(); step++) {
        double[] forks = one.getValue().get(step).values().stream().mapToDouble(v -> v).toArray();
        double[] place = new double[forks.length];
        Arrays.fill(place, step);
        XYSeries dots = chart.addSeries(one.getKey() + step, place, forks);
        dots.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter);
        dots.setMarker(SeriesMarkers.CIRCLE).setMarkerColor(colour).setShowInLegend(false);
      }
    }
    chart
        .getStyler()
        .setYAxisMin(0.0)
        .setPlotGridVerticalLinesVisible(false)
        .setXAxisTicksVisible(true);
    chart
        .getStyler()
        .setxAxisTickLabelsFormattingFunction(
            x -> x == Math.rint(x) ? steps.get(x.intValue()).toString() : " ");
    return plot;
  }

  private static Plot styled(
      String title, String xTitle, String yTitle, Chart<?, ?> chart, AxesChartStyler style) {
    chart.setTitle(title);
    chart.setXAxisTitle(xTitle);
    chart.setYAxisTitle(yTitle);
    style.setChartBackgroundColor(Color.WHITE).setLegendPosition(Styler.LegendPosition.OutsideE);
    style.setPlotGridLinesColor(new Color(0xe0e0e0));
    style.setSeriesColors(
        IntStream.of(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000)
            .mapToObj(Color::new)
            .toArray(Color[]::new));
    return new Plot(title, chart);
  }

  void save(Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      BitmapEncoder.saveBitmap(chart, out, BitmapEncoder.BitmapFormat.PNG);
    }
  }
}
