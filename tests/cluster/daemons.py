"""A one-node Slurm and an sshd, each with its own keys, folder and ports, on loopback."""

import getpass
import os
import shlex
import shutil
import socket
import subprocess
import time
from pathlib import Path


def wait_for(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(what)
        time.sleep(0.05)
    return outcome


def free_ports(count):
    probes = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [probe.getsockname()[1] for probe in probes]
    for probe in probes:
        probe.close()
    return ports


def require_loopback(port):
    def addresses():
        rows = [line.split() for name in ("tcp", "tcp6") for line in lines_of(Path("/proc/net", name))[1:]]
        return {row[1].split(":")[0] for row in rows if row[3] == "0A" and row[1].endswith(f":{port:04X}")}

    found = wait_for(addresses, f"nothing listens on port {port}", 30)
    if not all(len(address) == 8 and address.endswith("7F") for address in found):
        raise RuntimeError(f"port {port} is open beyond loopback: {found}")


def lines_of(file):
    return file.read_text().splitlines() if file.exists() else []


def start(test, folder, name, command, environment=None):
    with (folder / f"{name}.log").open("w") as log:
        process = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
    test.addCleanup(process.wait, 30)
    test.addCleanup(process.terminate)


def start_slurm(test, folder, environment):
    """Adds to the environment what its clients need."""
    folder.mkdir()
    key, munge = folder / "munge.key", folder / "munge.socket"
    key.write_bytes(os.urandom(128))
    key.chmod(0o400)
    files = [f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "seed")]
    start(test, folder, "munged", ["munged", "--foreground", "--force", f"--socket={munge}", *files])
    wait_for(munge.exists, "munged did not start")
    controller, node = free_ports(2)
    (folder / "slurm.conf").write_text(
        f"""
ClusterName=becc
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={controller}
SlurmdPort={node}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket={munge}
SlurmUser={getpass.getuser()}
SlurmdUser={getpass.getuser()}
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 State=UNKNOWN
PartitionName=all Nodes=ALL Default=YES State=UP
"""
    )
    environment["SLURM_CONF"] = str(folder / "slurm.conf")
    # Slurm binds to the address of the host's name, so its daemons get a name of their own.
    alone = ["unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh"]
    start(test, folder, "slurmctld", [*alone, "slurmctld", "-D"], environment)
    require_loopback(controller)
    start(test, folder, "slurmd", [*alone, "slurmd", "-D"], environment)
    require_loopback(node)
    state = ["sinfo", "--noheader", "--format=%T"]
    wait_for(lambda: subprocess.check_output(state, env=environment) == b"idle\n", "the node is not idle")
    test.addCleanup(subprocess.run, ["scancel", "--partition=all"], env=environment)


def start_sshd(test, folder, environment):
    """Puts first on the PATH an `ssh` that takes every host for this sshd. Returns the remote home."""
    home = folder / "home"
    home.mkdir(parents=True)
    for name in ("host", "user"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / name], check=True)
    (port,) = free_ports(1)
    (folder / "known").write_text("becc " + (folder / "host.pub").read_text())
    (folder / "login").write_text(
        f'cd {home} && HOME={home} PATH={shlex.quote(environment["PATH"])} exec bash --norc -c "$SSH_ORIGINAL_COMMAND"'
    )
    (folder / "sshd.conf").write_text(
        f"""
ListenAddress 127.0.0.1:{port}
HostKey {folder}/host
AuthorizedKeysFile {folder}/user.pub
AuthenticationMethods publickey
StrictModes no
PidFile none
ForceCommand sh {folder}/login
"""
    )
    (folder / "client.conf").write_text(
        f"""
HostName 127.0.0.1
Port {port}
HostKeyAlias becc
IdentityFile {folder}/user
IdentitiesOnly yes
UserKnownHostsFile {folder}/known
BatchMode yes
"""
    )
    (folder / "ssh").write_text(f'#!/bin/sh\nexec {shutil.which("ssh")} -F {folder}/client.conf "$@"\n')
    (folder / "ssh").chmod(0o755)
    environment["PATH"] = f"{folder}:{environment['PATH']}"
    if os.geteuid() == 0:
        Path("/run/sshd").mkdir(mode=0o755, exist_ok=True)  # sshd's empty jail, which its service would make
    start(test, folder, "sshd", [shutil.which("sshd"), "-D", "-e", "-f", folder / "sshd.conf"])
    require_loopback(port)
    return home
