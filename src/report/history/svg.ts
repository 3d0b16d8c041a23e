/** A chart of a history. It holds figures, dates and commit ids, and none of the user's text. */
import { counted, numeral } from "../terminal.js";
import { timeAxis, valueTicks, type TimeAxis } from "./axes.js";
import { dayOf, kindSeries, lineSeries, peakOf, type HistoryPoint, type HistoryReport, type Series } from "./report.js";

const WIDTH = 900;
const LEFT = 64;
const RIGHT = 680;
const PLOT_HEIGHT = 190;
const PANEL_HEIGHT = 262;
const TITLE_HEIGHT = 42;
const FOOTER_HEIGHT = 30;
const LINE_HEIGHT = 20;

/** These can be told apart with the common kinds of colour blindness, on white and on black. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#d9cd3a"];
const GREY = "#98a0ab";
const ALARM = "#d1242f";
const THEME =
  "<style>svg{color:#1b2230}.paper{fill:#fff}" +
  "@media (prefers-color-scheme:dark){svg{color:#e4e8ef}.paper{fill:#111419}}</style>";

interface Band extends Series {
  readonly colour: string;
}

/** With `isInline`, the chart has no style sheet or background, and its text takes the colour of the page around it. */
export function historySvg(
  { points, every }: Pick<HistoryReport, "points" | "every">,
  { isInline = false } = {},
): string {
  const axis = timeAxis(points);
  const isIncomplete = points.some(({ incomplete }) => incomplete > 0);
  const height = 2 * PANEL_HEIGHT + FOOTER_HEIGHT + (isIncomplete ? LINE_HEIGHT : 0);
  const [first, last] = [points[0], points.at(-1)];
  const span = `${counted(points.length, "commit")}${every === "commit" ? "" : `, the last of each ${every}`}`;
  const dates = first && last ? `, from ${dayOf(first.date)} to ${dayOf(last.date)} (${last.commit.slice(0, 8)})` : "";
  const lineBands = lineSeries(points).map((series, index) => ({ ...series, colour: COLOURS[index] ?? GREY }));
  const summary = `Holes went from ${numeral(first?.holes ?? 0)} to ${numeral(last?.holes ?? 0)} in ${span}${dates}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}"` +
      ` role="img" aria-label="${summary}" font-family="system-ui, sans-serif" font-size="12" fill="currentColor">`,
    ...(isInline ? [] : [THEME, `<rect class="paper" width="${WIDTH}" height="${height}" fill="#fff"/>`]),
    ...panel(0, `Holes by kind: ${numeral(last?.holes ?? 0)}`, siteBands(points), axis, points),
    ...panel(PANEL_HEIGHT, "Lines of Verus by class", lineBands, axis, points),
    ...[
      `${span}${dates}. The keys have the last figures.`,
      ...(isIncomplete ? ["A red mark is a commit with files that could not be read in full."] : []),
    ].map((note, row) => text(LEFT, 2 * PANEL_HEIGHT + 18 + row * LINE_HEIGHT, note, 'opacity=".7"')),
    "</svg>\n",
  ].join("\n");
}

/** Axioms lie on top, since a hole that is declared an axiom is still taken on trust. */
function siteBands(points: readonly HistoryPoint[]): Band[] {
  const kinds = kindSeries(points);
  const named = kinds.slice(0, kinds.length > COLOURS.length ? COLOURS.length - 1 : COLOURS.length);
  const rest = kinds.slice(named.length);
  const others = points.map((_, index) => rest.reduce((sum, { values }) => sum + (values[index] ?? 0), 0));
  const holes = [...named, ...(rest.length > 0 ? [{ name: `${rest.length} other kinds`, values: others }] : [])];
  const axioms = points.map((point) => point.axioms);
  return [
    ...holes.map((series, index) => ({ ...series, colour: COLOURS[index] ?? GREY })),
    ...(peakOf(axioms) > 0 ? [{ name: "axioms (not holes)", values: axioms, colour: GREY }] : []),
  ];
}

function panel(
  offset: number,
  title: string,
  bands: readonly Band[],
  axis: TimeAxis,
  points: readonly HistoryPoint[],
): string[] {
  const top = offset + TITLE_HEIGHT;
  const bottom = top + PLOT_HEIGHT;
  let totals = points.map(() => 0);
  const stacked = bands.map((band) => ({
    ...band,
    tops: (totals = totals.map((sum, index) => sum + (band.values[index] ?? 0))),
  }));
  const ticks = valueTicks(peakOf(totals));
  const x = (place = 1): number => rounded(LEFT + place * (RIGHT - LEFT));
  const y = (value: number): number => rounded(bottom - (value / peakOf(ticks)) * PLOT_HEIGHT);
  const outline = (tops: readonly number[]): string =>
    tops.map((value, index) => (value === tops[index - 1] ? "" : `H${x(axis.places[index])}V${y(value)}`)).join("");
  const marks = points.map(({ incomplete }, index) => {
    const start = x(axis.places[index]);
    return incomplete === 0 ? "" : `M${start} ${bottom + 3}H${Math.max(start + 2, x(axis.places[index + 1]))}`;
  });
  // Each band is filled down to the axis, so the higher ones are painted first.
  const fromTop = stacked.toReversed();
  return [
    text(LEFT, offset + 26, title, 'font-size="15" font-weight="600"'),
    ...ticks.map((tick) => `<path d="M${LEFT} ${y(tick)}H${RIGHT}" stroke="currentColor" opacity=".15"/>`),
    ...ticks.map((tick) => text(LEFT - 8, y(tick) + 4, numeral(tick), 'text-anchor="end"')),
    ...fromTop.map(
      ({ name, colour, tops }) =>
        `<path d="M${LEFT} ${bottom}${outline(tops)}H${RIGHT}V${bottom}Z" fill="${colour}"><title>${name}</title></path>`,
    ),
    ...axis.ticks.flatMap(({ place, label }) => [
      `<path d="M${x(place)} ${bottom}v6" stroke="currentColor" opacity=".5"/>`,
      text(x(place), bottom + 19, label, 'text-anchor="middle"'),
    ]),
    ...(marks.some((mark) => mark !== "") ? [`<path d="${marks.join("")}" stroke="${ALARM}" stroke-width="3"/>`] : []),
    ...fromTop.flatMap(({ name, colour, values }, row) => {
      const line = top + 10 + row * LINE_HEIGHT;
      return [
        `<rect x="${RIGHT + 16}" y="${line - 10}" width="11" height="11" rx="2" fill="${colour}"/>`,
        text(RIGHT + 33, line, name),
        text(WIDTH - 10, line, numeral(values.at(-1) ?? 0), 'text-anchor="end"'),
      ];
    }),
  ];
}

function rounded(coordinate: number): number {
  return Math.round(coordinate * 10) / 10;
}

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${rounded(y)}"${attributes === "" ? "" : ` ${attributes}`}>${content}</text>`;
}
