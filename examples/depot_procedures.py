"""A depot's own procedures. Run them with: stopbench run examples/depot_procedures.py --bench virtual"""

from bench.procedures import EMERGENCY_CALL, STOP_BROADCAST, Text, clauses, procedure


@procedure("D1", Text("A second 499", "Opakované volání 499"), stops=True)
@clauses("5.1.5")
def test_second_broadcast(network, brake, check):
    emergency = network.start(EMERGENCY_CALL)
    check.requires(emergency.joined.under("5.1.1"))
    broadcast = network.start(STOP_BROADCAST)
    check.becomes(brake.applied.under("5.1.2"), since=network.stop_complete(emergency, broadcast))
    network.end(STOP_BROADCAST)
    network.start(STOP_BROADCAST)
    check.stays(brake.applied)


@procedure("D2", Text("STOP on a weak battery", "STOP při slabé baterii"), stops=True)
@clauses("Depot rule 12")
def test_stop_on_a_weak_battery(steps, supply):
    supply.set(percent=-25)
    steps.stop_the_train()
