// A divider's name that would run into the one before it waits for the zoom.
function drawMarks(made, { dividers, rings }) {
  const { ctx: pen, bbox: { left, top, width, height } } = made;
  const place = (value, scale) => made.valToPos(value, scale, true);
  const inside = (x) => x >= left - 1 && x <= left + width + 1;
  let free = 0;
  pen.save();
  Object.assign(pen, { fillStyle: "#1c2128", textAlign: "center", textBaseline: "bottom" });
  pen.font = `${12 * devicePixelRatio}px system-ui, sans-serif`;
  pen.setLineDash([]);
  for (const { label, stroke, width: thick, at } of dividers) {
    const [x, half] = [place(at, "x"), pen.measureText(label).width / 2];
    if (!inside(x)) continue;
    if (thick) Object.assign(pen, { strokeStyle: stroke, lineWidth: thick * devicePixelRatio }).strokeRect(x, top, 0, height);
    const middle = Math.min(x, pen.canvas.width - half);
    if (!label || middle - half < free) continue;
    pen.fillText(label, middle, top - 4);
    free = middle + half + 4;
  }
  for (const { stroke, at } of rings) {
    for (const [x, y] of at.filter(([x]) => inside(place(x, "x")))) {
      Object.assign(pen, { strokeStyle: stroke, lineWidth: 1.5 * devicePixelRatio }).beginPath();
      pen.arc(place(x, "x"), place(y, "y"), 5 * devicePixelRatio, 0, 2 * Math.PI);
      pen.stroke();
    }
  }
  pen.restore();
}

// The panels of a figure zoom together.
document.querySelectorAll(".lines").forEach((parent, index) => {
  const group = [];
  const follow = (leader, key) => {
    if (key !== "x") return;
    const { min, max } = leader.scales.x;
    for (const other of group) {
      if (other.scales.x.min !== min || other.scales.x.max !== max) other.setScale("x", { min, max });
    }
  };
  for (const panel of FIGURES[index]) {
    const { lines, levels, rings, x } = panel;
    const figure = parent.appendChild(element("figure", {}));
    const pen = ({ label, stroke, width, dash }) => ({ label, stroke, width, ...(dash.length && { dash }) });
    const held = [...panel.include, ...rings.flatMap(({ at }) => at.map(([, y]) => y))];
    const range = (_, low, high) => uPlot.rangeNum(Math.min(low, ...held), Math.max(high, ...held), 0.1, true);
    const made = plot(figure, {
      x: panel.xLabel,
      y: panel.yLabel,
      height: panel.height,
      ...(panel.dividers.some(({ label }) => label) && { padding: [24, null, null, null] }),
      scales: { x: { time: false }, y: { range } },
      series: [...lines.map(pen), ...levels.map(({ label, stroke }) => limitSeries(label || "Limit", stroke))],
      data: [x, ...lines.map(({ at }) => at), ...levels.map(({ at }) => x.map(() => at))],
      xAxis: panel.whole ? { incrs: [0, 1, 2, 3, 4, 5, 6, 7].flatMap((n) => [1, 2, 5].map((m) => m * 10 ** n)) } : {},
      cursor: { y: false },
      hooks: { setScale: [follow], draw: [(made) => drawMarks(made, panel)] },
    });
    if (rings.length) figure.append(element("figcaption", {}, rings.map(({ label }) => `○ ${label}`).join("  ")));
    queueMicrotask(() => group.push(made));
  }
});
