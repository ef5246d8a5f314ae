import { BarChart, CompositeChart, type CompositeChartSeries } from '@mantine/charts';
import { compact } from './format';

const COLOURS = ['brand.7', 'orange.8', 'teal.8', 'grape.7', 'gray.7', 'pink.7', 'lime.9', 'cyan.8'];
const DASHES = [undefined, '7 3', '2 3', '10 3 2 3'];

export interface Line {
  readonly label: string;
  /** Pairs of x and y. */
  readonly points: readonly (readonly [number, number])[];
  /** Drawn in pale grey, as the edge of a range is. */
  readonly faint?: boolean;
}

interface LinesProps {
  readonly label: string;
  readonly lines: readonly Line[];
  readonly xLabel?: string;
  readonly yLabel: string;
  readonly formatX: (x: number) => string;
  readonly formatY: (y: number) => string;
  readonly height?: number;
}

/** Lines differ in their dashes as well as their colours. */
export function Lines({ label, lines, xLabel, yLabel, formatX, formatY, height = 280 }: LinesProps) {
  const shown = lines.filter(({ points }) => points.length > 0);
  const rows = new Map<number, Record<string, number>>();
  shown.forEach(({ points }, line) => points.forEach(([x, y]) => rows.set(x, { ...rows.get(x), x, [`y${line}`]: y })));
  const series = shown.map(({ label, faint }, line): CompositeChartSeries => {
    const look = faint
      ? { color: 'gray.4' }
      : { color: COLOURS[line % COLOURS.length], strokeDasharray: DASHES[line % DASHES.length] };
    return { name: `y${line}`, label, type: 'line', ...look };
  });
  return (
    <figure aria-label={label} style={{ margin: 0 }}>
      <CompositeChart
        h={height}
        data={[...rows.values()].sort((a, b) => a.x - b.x)}
        dataKey="x"
        series={series}
        curveType="linear"
        withDots={false}
        xAxisLabel={xLabel}
        yAxisLabel={yLabel}
        valueFormatter={formatY}
        xAxisProps={{ type: 'number', domain: ['dataMin', 'dataMax'], tickFormatter: formatX, tickCount: 7 }}
        yAxisProps={{ tickFormatter: compact }}
        tooltipProps={{ labelFormatter: (x) => typeof x === 'number' && formatX(x) }}
      />
      <figcaption
        style={{
          display: 'flex',
          flexWrap: 'wrap',
          justifyContent: 'center',
          gap: '2px 16px',
          marginTop: 8,
          fontSize: 12,
        }}
      >
        {series.map(({ name, label, color = '', strokeDasharray }) => (
          <span key={name}>
            <svg width={26} height={8} aria-hidden>
              <path
                d="M0 4H22"
                stroke={`var(--mantine-color-${color.replace('.', '-')})`}
                strokeWidth={2}
                strokeDasharray={strokeDasharray}
              />
            </svg>
            {label}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}

interface BarsProps {
  readonly label: string;
  /** What the values are. */
  readonly measure: string;
  readonly bars: readonly { readonly name: string; readonly value: number; readonly color?: string }[];
  readonly format: (value: number) => string;
  /** For a few bars with long names. */
  readonly across?: boolean;
}

export function Bars({ label, measure, bars, format, across }: BarsProps) {
  const ticks = { tickFormatter: compact };
  const layout = across
    ? ({
        h: 40 + 40 * bars.length,
        orientation: 'vertical',
        gridAxis: 'y',
        xAxisProps: ticks,
        yAxisProps: { width: 190 },
      } as const)
    : { h: 250, xAxisProps: { minTickGap: 24 }, yAxisProps: { ...ticks, width: 44 } };
  return (
    <figure aria-label={label} style={{ margin: 0 }}>
      <BarChart
        {...layout}
        data={[...bars]}
        dataKey="name"
        series={[{ name: 'value', label: measure, color: 'brand.6' }]}
        valueFormatter={format}
        maxBarWidth={26}
        barProps={{ radius: 3 }}
      />
    </figure>
  );
}
