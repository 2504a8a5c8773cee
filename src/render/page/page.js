"use strict";
const byId = (id) => document.getElementById(id);
const [FIGURES, DATA] = JSON.parse(byId("data").textContent);
// Two of Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS = ["#0072b2", "#e69f00"];
const ALARM = "#b3261e";
const PRINT_WIDTH = 680;
const plots = new Set();

// Strings among the children become text, never markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const show = (value) => (value == null ? "-" : String(+value.toPrecision(7)));

function plot(parent, { x, y, height, series, data, xAxis, xValue, ...options }) {
  const values = (_, ticks) => ticks.map(show);
  const made = new uPlot(
    {
      width: parent.clientWidth,
      height,
      scales: { x: { time: false } },
      legend: { markers: { dash: (chart, i) => (!chart.series[i].dash ? "solid" : chart.series[i].dash[0] > 9 ? "dashed" : "dotted") } },
      axes: [{ label: x, values, size: 32, labelSize: 20, ...xAxis }, { label: y, values, size: 62, labelSize: 20 }],
      series: [
        { label: x, value: xValue ?? ((_, value) => show(value)) },
        ...series.map((each) => ({ width: 1.6, value: (_, value) => show(value), ...each })),
      ],
      ...options,
    },
    data,
    parent,
  );
  plots.add(made);
  return made;
}

const limitSeries = (label, stroke) => ({ label, stroke, dash: [10, 6], width: 1.2, points: { show: false } });

function resize(width) {
  for (const each of plots) {
    each.batch(() => each.setSize({ width: width ?? each.root.parentNode.clientWidth, height: each.height }));
  }
}
let printing = false;
addEventListener("resize", () => printing || resize());
addEventListener("beforeprint", () => ((printing = true), resize(PRINT_WIDTH)));
addEventListener("afterprint", () => ((printing = false), resize()));
