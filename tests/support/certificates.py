"""A throwaway certificate authority, made with openssl."""
import subprocess


class Authority:
    def __init__(self, folder, name):
        self.folder, self.name = folder, name
        self.certificate, self._key = self._make(
            name, "-addext", "keyUsage=critical,keyCertSign")

    def _make(self, name, *arguments):
        certificate, key = (str(self.folder / f"{name}.{end}") for end in ("crt", "key"))
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                        "ec_paramgen_curve:P-256", "-nodes", "-subj", f"/CN={name}",
                        "-keyout", key, "-out", certificate, *arguments],
                       check=True, capture_output=True)
        return certificate, key

    def issue(self, host):
        """Returns the paths of a certificate and of its key."""
        kind = "IP" if host[0].isdigit() else "DNS"
        return self._make(f"{host}-by-{self.name}", "-CA", self.certificate, "-CAkey", self._key,
                          "-addext", f"subjectAltName={kind}:{host}",
                          "-addext", "basicConstraints=CA:FALSE")

    def listener(self, host="localhost"):
        """Lines of mosquitto.conf for a listener with TLS."""
        certificate, key = self.issue(host)
        return f"cafile {self.certificate}\ncertfile {certificate}\nkeyfile {key}\n"
