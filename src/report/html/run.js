// A name that would run into the one before it waits for the zoom.
function drawStages(made, stages) {
  const { ctx: pen, bbox: { left, top, width, height } } = made;
  let free = 0;
  pen.save();
  Object.assign(pen, { strokeStyle: "#888", fillStyle: "#1c2128", lineWidth: 1, textAlign: "center", textBaseline: "bottom" });
  pen.font = `${12 * devicePixelRatio}px system-ui, sans-serif`;
  pen.setLineDash([]);
  for (const [name, span] of stages) {
    const [from, to] = span.map((x) => Math.max(left, Math.min(left + width, made.valToPos(x, "x", true))));
    if (from === to) continue;
    pen.strokeRect(from, top, 0, height);
    const [middle, half] = [(from + to) / 2, pen.measureText(name).width / 2];
    if (middle - half < free) continue;
    pen.fillText(name, middle, top - 4);
    free = middle + half + 4;
  }
  pen.restore();
}

// Charts with the same x zoom together.
for (const [id, charts] of Object.entries(DATA)) {
  const group = [];
  const follow = (leader, key) => {
    if (key !== "x") return;
    const { min, max } = leader.scales.x;
    for (const other of group) {
      if (other.scales.x.min !== min || other.scales.x.max !== max) other.setScale("x", { min, max });
    }
  };
  for (const chart of charts) {
    const figure = byId(id).appendChild(element("figure", {}));
    const pen = (line) => ({
      label: line.label,
      stroke: COLOURS[line.colour % COLOURS.length],
      ...(line.faint && { dash: [3, 3], width: 1.2 }),
    });
    const limit = ([label, , colour]) => limitSeries(label, chart.limits.length > 1 ? COLOURS[colour % COLOURS.length] : ALARM);
    const made = plot(figure, {
      x: chart.x_label,
      y: chart.y_label,
      height: chart.height,
      ...(chart.stages.length && { padding: [24, null, null, null] }),
      series: [...chart.lines.map(pen), ...chart.limits.map(limit)],
      data: [chart.x, ...chart.lines.map((line) => line.y), ...chart.limits.map(([, at]) => chart.x.map(() => at))],
      xAxis: id === "stops" ? { incrs: [0, 1, 2, 3, 4, 5, 6, 7].flatMap((n) => [1, 2, 5].map((m) => m * 10 ** n)) } : {},
      cursor: { y: false },
      hooks: { setScale: [follow], draw: [(made) => drawStages(made, chart.stages)] },
    });
    queueMicrotask(() => group.push(made));
  }
}
