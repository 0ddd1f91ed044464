// The layout of the protocol. protocol.py supplies every word.
#let data = json(bytes(sys.inputs.data))
#let label = data.labels
#let grey = luma(95)
#let amber = rgb("#8a5a00")
#let colour(verdict) = (
  PASS: rgb("#17652e"), FAIL: rgb("#b3141d"), ERROR: amber, ABORTED: amber, INCOMPLETE: amber, NOT_TESTED: amber,
).at(verdict, default: grey)
#let verdict(of) = text(fill: colour(of.verdict), weight: "bold", of.verdict_name)
#let pairs(rows) = table(
  columns: (34mm, 1fr), stroke: none, inset: (x: 0pt, y: 2.2pt), column-gutter: 3mm,
  ..rows.map(((name, value)) => (text(fill: grey, name), value)).flatten(),
)

#set document(title: label.title + " " + data.id)
#set text(font: ("Libertinus Serif", "DejaVu Sans Mono"), size: 10pt, lang: data.language)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 22mm, bottom: 20mm),
  header: if data.simulated {
    block(width: 100%, inset: 4pt, stroke: 0.8pt + amber, fill: amber.lighten(90%),
      align(center, text(fill: amber, weight: "bold", upper(label.simulated))))
  },
  footer: context text(size: 8pt, fill: grey)[
    #label.number #data.id #h(1fr) #label.page #counter(page).display() #label.of #counter(page).final().first()
  ],
)
#show heading: set text(size: 12pt)
#show heading: set block(above: 14pt, below: 7pt)
// A long word without blanks, such as the path of a port, must still wrap.
#show regex("\S{40,}"): word => word.text.clusters().map(box).join()

#text(size: 17pt, weight: "bold", label.title)

#block(width: 100%, inset: 9pt, fill: colour(data.verdict).lighten(91%), stroke: (left: 4pt + colour(data.verdict)))[
  #text(size: 20pt, verdict(data)) \
  #data.verdict_meaning
]

#pairs(data.particulars)

#if data.findings.len() > 0 {
  heading(label.findings)
  for finding in data.findings {
    block(breakable: false, below: 9pt)[
      #verdict(finding) #h(4pt) *#finding.step*
      #if finding.clauses != "" { text(fill: grey)[(#finding.clauses)] }
      #v(-7pt)
      #pairs((
        (label.expected, [#finding.expected #if finding.limit != "" [(#finding.limit)]]),
        (label.observed, finding.observed),
      ))
    ]
  }
}

#if data.untested.len() > 0 {
  heading(label.untested)
  pairs(data.untested)
}

#if data.hints.len() > 0 {
  heading(label.hints)
  list(..data.hints)
}

#if data.instruments.len() > 0 {
  heading(label.instruments)
  pairs(data.instruments)
}

#heading(label.checks)
#{
  set text(size: 8.5pt)
  let grid-of(..rows) = table(
    columns: (1fr, 19mm, 24mm, 22mm, 24mm, 22mm), stroke: (x: none, y: 0.3pt + luma(200)), inset: 3pt, ..rows,
  )
  let whole(..arguments) = table.cell(breakable: false, ..arguments)
  let shaded(..arguments) = whole(fill: luma(238), ..arguments)
  let note(index) = super(numbering("a)", index))
  let row(check) = (
    [#check.expected \ #text(fill: grey, check.observed)],
    check.clauses,
    [#check.limit #if check.source != none { note(check.source) }],
    check.value,
    check.witness,
    [#verdict(check) #if check.note != "" [\ #text(fill: grey, check.note)]],
  ).map(whole)
  let step-table(step) = {
    let name = (shaded(colspan: 5, strong(step.name)), shaded(verdict(step)))
    if step.checks.len() == 0 { grid-of(..name) } else { grid-of(table.header(..name), ..step.checks.map(row).flatten()) }
  }
  let names = (label.check, label.clause, label.limit, label.value, label.witness, label.verdict)
  // Tables within a table: Typst 0.15 crashes on a single one whose subheadings have no rows between them.
  table(
    columns: 1fr, stroke: none, inset: 0pt,
    table.header(grid-of(..names.map(strong))),
    ..data.steps.map(step-table),
  )
  for (index, source) in data.sources.enumerate(start: 1) [#note(index) #source \ ]
}

#block(breakable: false)[
  #heading(label.method)
  #for paragraph in data.method { par(text(size: 9pt, paragraph)) }
  #v(14mm)
  #align(right, box(width: 70mm, stroke: (top: 0.5pt), inset: 4pt, align(center, text(size: 8.5pt, label.signature))))
]
