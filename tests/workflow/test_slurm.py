"""The workflow on a real one-node Slurm. Run on request, as root: scripts/run pytest -m slurm"""

import ipaddress
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import psutil
import pytest
from throwaway import Project

pytestmark = pytest.mark.slurm

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
MinJobAge=43200
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/controller.pid
SlurmdPidFile={folder}/node.pid
SlurmctldLogFile={folder}/controller.log
SlurmdLogFile={folder}/node.log
JobCompType=jobcomp/filetxt
JobCompLoc={folder}/completed
NodeName={host} NodeAddr=127.0.0.1 CPUs={cpus} RealMemory=8000
PartitionName=main Nodes={host} Default=YES State=UP
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


@pytest.fixture
def cluster(monkeypatch):
    """The folder of a running cluster. It has no authentication, so it must listen on loopback alone."""
    host = socket.gethostname()
    assert os.geteuid() == 0, "the daemons need root"
    assert shutil.which("slurmctld"), "on Debian: apt-get install slurmctld slurmd slurm-client"
    assert ipaddress.ip_address(socket.gethostbyname(host)).is_loopback, (
        "the host name must resolve to loopback"
    )
    with tempfile.TemporaryDirectory() as folder:
        ports = {"controller_port": free_port(), "node_port": free_port()}
        settings = CONFIGURATION.format(host=host.split(".")[0], folder=folder, cpus=os.cpu_count(), **ports)
        Path(folder, "slurm.conf").write_text(settings)
        monkeypatch.setenv("SLURM_CONF", f"{folder}/slurm.conf")
        # The plugin clears the SLURM_* variables before it calls srun, which must still find this cluster.
        srun = Path(folder, "srun")
        srun.write_text(f'#!/bin/sh\nSLURM_CONF={folder}/slurm.conf exec {shutil.which("srun")} "$@"\n')
        srun.chmod(0o755)
        monkeypatch.setenv("PATH", folder, prepend=os.pathsep)
        daemons = [psutil.Popen([name, "-D"], stderr=subprocess.DEVNULL) for name in ("slurmctld", "slurmd")]
        try:
            deadline = time.monotonic() + 60
            while "idle" not in subprocess.run(["sinfo"], capture_output=True, text=True).stdout:
                assert time.monotonic() < deadline, Path(folder, "controller.log").read_text()
                time.sleep(0.5)
            addresses = [connection.laddr.ip for daemon in daemons for connection in daemon.net_connections()]
            assert addresses
            assert all(ipaddress.ip_address(address).is_loopback for address in addresses)
            yield Path(folder)
        finally:
            subprocess.run(["scancel", "--partition", "main"], check=False)
            for daemon in daemons:
                daemon.terminate()
                daemon.wait(60)


def test_the_cluster_gives_the_tables_of_a_local_run(cluster, first_build, tmp_path):
    project = Project.from_sources(tmp_path / "on the clüster")
    without_accounting = ("--slurm-status-command", "squeue")
    project.snakemake("--profile", "profiles/slurm", *without_accounting, "--configfile", "config/quick.yaml")
    results = ("results/data", "results/claims.json", "results/paper.pdf")
    assert project.contents(*results) == first_build.contents(*results)
    completed = (cluster / "completed").read_text().count("JobState=COMPLETED")
    assert completed == len(project.contents("results/notebooks"))
