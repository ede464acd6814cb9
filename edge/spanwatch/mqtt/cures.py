"""What to do about each reason that a broker can give, and about a certificate that is refused."""

import ssl

from paho.mqtt.reasoncodes import ReasonCode

TWIN = "another client has this id, as when two stations have one id; give each its own"

# OpenSSL's codes for what only its strict check refuses, which Python asks for from 3.13 on.
_STRICT_CODES = range(80, 95)
_CA_CODES = 32, 79, 89, 92  # the CA lacks its key usage, or its basic constraints
_RECIPE = 'as "Your own CA" in docs/brokers.md shows'
_LIMITS = "raise this client's limits there if that lasts"
_CURES = {
    "Unspecified error": "check its access rules, and see its log",  # 3.1.1 has no other for a subscription
    "Bad user name or password": "check username and the password",
    "Not authorized": "check its access rules",
    "Bad authentication method": "let it take a password or a certificate",
    "Banned": "ask its operator to let this client in",
    "Client identifier not valid": "set a client_id that it takes, and let it allow a keep-alive of 30 s",
    "Unsupported protocol version": "remove protocol, or name the other version",
    "Session taken over": TWIN,
    "Use another server": "ask its operator for the new host",
    "Server moved": "ask its operator for the new host",
    "Packet too large": "raise its largest packet size",
    "Quota exceeded": _LIMITS,
    "Message rate too high": _LIMITS,
    "Connection rate exceeded": _LIMITS,
    "Topic name invalid": "let it take the topics under spanwatch/",
    "Topic filter invalid": "let it take that topic",
    "Retain not supported": "let it retain messages",
    "QoS not supported": "let it take QoS 1",
    "Wildcard subscription not supported": "allow wildcards there, or name each [[logger]] topic in full",
    "Shared subscription not supported": "allow shared subscriptions there, or remove collector from [fleet]",
}


def explained(reason: ReasonCode | str, *, at_login: bool = False) -> str:
    """A reason in brackets, and its cure."""
    name = str(reason)
    cure = _CURES.get(name, "see its log if that lasts")
    if at_login and name == "Not authorized":  # which is Mosquitto's answer to a wrong password
        cure = "check username and the password, and its access rules"
    return f"({name}); {cure}"


def explained_certificate(error: ssl.SSLCertVerificationError) -> str:
    """Why a certificate is refused, in brackets, and the cure."""
    if error.verify_code in _CA_CODES:
        cure = (
            "from Python 3.13 on, a CA needs the key usage extension and critical basic constraints. "
            "Make it with openssl req -x509 -addext keyUsage=critical,keyCertSign,cRLSign, "
            f"or mend it with its own key, {_RECIPE}"
        )
    elif error.verify_code in _STRICT_CODES:
        cure = f"from Python 3.13 on, certificates need all the usual extensions. Make them anew, {_RECIPE}"
    else:
        cure = "check ca_file, host and the station's clock"
    return f"({error.verify_message}); {cure}"
