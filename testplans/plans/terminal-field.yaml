subject: terminal
needs_bench: false
procedures: [F1]
