// Draws one timing diagram. diagram.py has done the arithmetic.
#let pitch = 4.4mm
#let bar = 2.6mm
#let ink = rgb("#27527a")
#let red = rgb("#b3141d")

#let plot(view, unwatched) = layout(size => {
  let (width, height) = (size.width, pitch * view.lanes.len())
  let upright(at, stroke) = place(dx: at * width, line(angle: 90deg, length: height, stroke: stroke))
  block(width: width, height: height + 4mm, {
    if view.measured != none {
      let (from, to) = view.measured
      place(dx: from * width, rect(width: calc.max((to - from) * width, 0.4pt), height: height, fill: rgb("#fbe9b7")))
    }
    for (at, name) in view.ticks {
      upright(at, 0.25pt + luma(205))
      place(dx: at * width - 10mm, dy: height + 1mm, box(width: 20mm, align(center, text(size: 7pt, name))))
    }
    for (index, lane) in view.lanes.enumerate() {
      let middle = pitch * (index + 0.5)
      if not lane.watched {
        place(dy: pitch * index, box(height: pitch, inset: (x: 1mm), align(horizon,
          text(size: 7pt, style: "italic", fill: luma(110), unwatched))))
        continue
      }
      place(dy: middle, line(length: width, stroke: 0.35pt + luma(150)))
      for (from, to) in lane.at("bars", default: ()) {
        // The white edge keeps the shortest drop-out visible, and the least width the shortest pulse.
        if from > 0 { place(dx: from * width - 0.5pt, dy: middle - bar / 2, rect(width: 0.5pt, height: bar, fill: white)) }
        place(dx: from * width, dy: middle - bar / 2,
          rect(width: calc.max((to - from) * width, 0.6pt), height: bar, fill: ink))
      }
      if "wave" in lane {
        let edge(side) = lane.wave.enumerate().map(((column, level)) => (
          width * (column + 0.5) / lane.wave.len(), middle + side * level * pitch * 0.48,
        ))
        place(polygon(fill: ink, ..edge(-1), ..edge(1).rev()))
      }
    }
    place(rect(width: width, height: height, stroke: 0.35pt + luma(150)))
    for at in view.failures { upright(at, 1pt + red) }
  })
})

#let diagram(data, unwatched) = grid(
  columns: (30mm, 5fr, 2.4fr).slice(0, 1 + data.plots.len()),
  column-gutter: (1mm, 7mm),
  stack(..data.names.map(name => box(height: pitch, align(horizon, text(size: 7.5pt, name))))),
  ..data.plots.enumerate().map(((index, view)) => plot(view, if index == 0 { unwatched } else { "" })),
)
