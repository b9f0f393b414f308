#!/bin/sh
# Runs SLURM as one node on loopback until its standard input closes:
#     one_node_slurm.sh FOLDER [MIN_JOB_AGE]
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge.
set -eu

folder=$1
config=/etc/slurm/slurm.conf  # the executor plugin drops SLURM_CONF
if [ -e "$config" ]; then
    echo "$config exists: this machine has a SLURM of its own, which is left alone." >&2
    exit 1
fi
daemons=""
trap '[ ! -e "$config" ] || scancel --me || true; kill $daemons; wait; rm -f "$config"' EXIT
trap 'exit 1' HUP INT TERM  # or these would leave the config behind

mkdir -p "$folder/state" "$folder/spool"
mungekey --create --keyfile "$folder/key"
munged --foreground --force --key-file "$folder/key" --socket "$folder/munge" \
    --pid-file "$folder/munge.pid" --seed-file "$folder/seed" 2>"$folder/munge.log" &
daemons=$!
until [ -S "$folder/munge" ]; do kill -0 "$daemons"; sleep 0.1; done

cat >"$config" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$folder/munge
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MinJobAge=${2:-600}
PreemptType=preempt/partition_prio
PreemptMode=CANCEL
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(env -u OMP_NUM_THREADS nproc) RealMemory=8000
EnforcePartLimits=ALL
PartitionName=main Nodes=localhost Default=YES DenyAccounts=nowhere State=UP
PartitionName=urgent Nodes=localhost PriorityTier=2 State=UP
END
slurmctld -D 2>"$folder/slurmctld.log" >&2 &
daemons="$daemons $!"
slurmd -D -N localhost 2>"$folder/slurmd.log" >&2 &
daemons="$daemons $!"

for _ in $(seq 60); do
    if [ "$(sinfo --noheader --format %T 2>/dev/null)" = idle ]; then
        echo ready
        cat >/dev/null
        exit
    fi
    sleep 0.5
done
echo "The node did not come up: see the logs in $folder" >&2
exit 1
