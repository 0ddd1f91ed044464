# It may be filed under the terminal that calls, or under a vehicle that takes part.
subject: null
needs_bench: false
procedures: [F2]
