procedures: [Q1]
