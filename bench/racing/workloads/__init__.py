"""One module for each topic. Each has PEERS and WORKLOADS, and is named here."""
from . import factoring, matrices

TOPICS = [factoring, matrices]

PEERS = {name: peer for topic in TOPICS for name, peer in topic.PEERS.items()}
WORKLOADS = {workload.name: workload for topic in TOPICS for workload in topic.WORKLOADS}
