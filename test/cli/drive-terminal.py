"""Runs a command on a pseudo-terminal: drive-terminal.py '[[wait for, then type], ...]' command...

Prints all that the terminal showed, and exits as the command did.
"""
import fcntl, json, os, pty, signal, struct, sys, termios

script = json.loads(sys.argv[1])
pid, terminal = pty.fork()
if pid == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 100, 0, 0))
    os.execvp(sys.argv[2], sys.argv[2:])

# A question that the script does not answer must not hang the tests.
signal.signal(signal.SIGALRM, lambda *_: os.kill(pid, signal.SIGKILL))
signal.alarm(60)

unseen = b""
while True:
    try:
        shown = os.read(terminal, 4096)
    except OSError:
        break
    if not shown:
        break
    sys.stdout.buffer.write(shown)
    unseen += shown
    if script and script[0][0].encode() in unseen:
        os.write(terminal, script.pop(0)[1].encode())
        unseen = b""

sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
