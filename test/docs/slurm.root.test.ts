// A cluster of three nodes on one host, in a network namespace of its own.
import { hostname } from 'node:os';
import { expect } from 'vitest';
import { recipeIn } from '../support/recipes';
import { onBothEngines } from '../support/scratch';

const NODES = [1, 2, 3];

const configuration = (folder) => `ClusterName=test
SlurmctldHost=${hostname().split('.')[0]}(127.0.0.1)
SlurmUser=root
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool-%n
SlurmctldPidFile=${folder}/controller.pid
SlurmdPidFile=${folder}/%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
MailProg=/bin/true
${NODES.map((n) => `NodeName=n${n} NodeAddr=127.0.0.1 NodeHostname=n${n} Port=${17000 + n} CPUs=1`).join('\n')}
PartitionName=all Nodes=ALL Default=YES State=UP
`;

// Slurm resolves no address unless some interface besides the loopback has one.
const CLUSTER = `set -e
ip link set lo up
ip link add one type veth peer name other
ip address add 127.1.0.1/32 dev one
ip link set one up
trap 'kill $(jobs -p); wait' EXIT
head -c 128 /dev/urandom > munge.key
chmod 600 munge.key
munged --foreground --force --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" \\
  --pid-file="$PWD/munge.pid" --seed-file="$PWD/munge.seed" 2> munge.log &
until [ -S munge.socket ]; do sleep 0.1; done
mkdir state
slurmctld -D -i > controller.log 2>&1 &
for node in ${NODES.map((n) => `n${n}`).join(' ')}; do slurmd -D -N $node > $node.log 2>&1 & done
timeout 60 sh -c 'until [ "$(sinfo --noheader --states=idle --format=%D)" = 3 ]; do sleep 0.2; done'
fastfill() { "$NODE" "$COMMAND" "$@" && echo "$SLURMD_NODENAME" >> nodes; }
export -f fastfill
`;

onBothEngines((test) => {
  test('Slurm makes a table in pieces on three nodes', async ({ dir }) => {
    const env = { SLURM_CONF: dir.write('slurm.conf', configuration(dir.folder)) };
    dir.write('cluster.sh', CLUSTER + recipeIn('loading.md', 'Many machines'));
    const result = await dir.shell('unshare --net timeout 150 bash cluster.sh', { env });
    expect(result, result.stderr).toMatchObject({ status: 0, stderr: expect.stringMatching(/ok/) });
    expect(new Set(`${dir.read('nodes')}`.match(/n\d/g)).size).toBe(3);
    const pieces = dir
      .list('parts')
      .map((name) => `${dir.read(`parts/${name}`)}`.split('\n').slice(1, -1));
    expect(pieces.map(({ length }) => length)).toEqual(new Array(12).fill(5000));
    expect(new Set(pieces.flat().map((row) => row.split(',')[1])).size).toBe(60_000);
  });
});
