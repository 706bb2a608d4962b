# The virtual machine's first process. It mounts each file system at /mnt/NAME, and starts agent.js.
# The folder behind each network mount is /srv/export/NAME. $1 is the path of Node.
set -eux
export PATH=/usr/sbin:/usr/bin

mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
for folder in /run /mnt /srv /var/log; do mount -t tmpfs tmpfs $folder; done
ln -s /proc/self/fd /dev/fd
busybox ip link set lo up
busybox hostname localhost
modprobe --all loop ext4 crc32c_generic nfsd nfsv3 nfsv4 cifs vfat exfat ntfs3 \
  nls_utf8 nls_cp437 nls_ascii cmac hmac sha256_generic sha512_generic md5 gcm ccm ecb ctr

# volume FOLDER MEBIBYTES TYPE MKFS...
volume() {
  local image=/srv/${1##*/}.image
  mkdir -p "$1"
  rm -f "$image"
  truncate --size "$2M" "$image"
  "${@:4}" "$image" >/dev/null 2>&1
  mount -t "$3" -o loop "$image" "$1"
}

# The tests call this too, to get a new volume.
make_removable() {
  case $1 in
    vfat) volume /mnt/vfat 40 vfat mkfs.vfat -F 32 ;;
    exfat) volume /mnt/exfat 40 exfat mkfs.exfat ;;
    ntfs3) volume /mnt/ntfs3 40 ntfs3 mkfs.ntfs --fast --force ;;
  esac
}
export -f volume make_removable

for name in vfat exfat ntfs3; do make_removable $name; done
volume /srv/export 64 ext4 mkfs.ext4 -q -m 0
for name in nfs3 nfs4 squashed smb; do mkdir --mode 777 /srv/export/$name /mnt/$name; done

# NFS. The export `squashed` treats root as nobody, which is the usual setting.
mkdir -p /var/lib/nfs /run/rpcbind
touch /etc/exports /var/lib/nfs/{etab,rmtab}
mount --bind /srv/export/squashed /srv/export/squashed
echo '_rpc:x:900:65534::/run/rpcbind:/bin/false' >>/etc/passwd
mount -t nfsd nfsd /proc/fs/nfsd
rpcbind
exportfs -o rw,no_root_squash,no_subtree_check,fsid=0 127.0.0.1:/srv/export
exportfs -o rw,root_squash,no_subtree_check,fsid=1 127.0.0.1:/srv/export/squashed
rpc.mountd
rpc.nfsd --grace-time 10 --lease-time 10 8
mount -t nfs -o vers=3,nolock 127.0.0.1:/srv/export/nfs3 /mnt/nfs3
mount -t nfs -o vers=4.2 127.0.0.1:/nfs4 /mnt/nfs4
mount -t nfs -o vers=4.2 127.0.0.1:/squashed /mnt/squashed

# SMB, with Samba's defaults.
mkdir -p /etc/samba /var/lib/samba/private /run/samba /var/log/samba /var/cache/samba
cat >/etc/samba/smb.conf <<CONF
[global]
load printers = no
disable spoolss = yes
[share]
path = /srv/export/smb
read only = no
CONF
echo 'tester:x:1500:1500::/:/bin/false' >>/etc/passwd
echo 'tester:x:1500:' >>/etc/group
printf 'test\ntest\n' | smbpasswd -s -a tester
smbd
until mount -t cifs -o user=tester,password=test //127.0.0.1/share /mnt/smb; do sleep 0.5; done

exec "$1" "$(dirname "$0")/agent.js"
