"""A real SMTP server on loopback."""

import asyncio
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from timetabler.cli.launcher.port_and_lock import free_port


class Mailbox(list):
    """The messages that the server has taken. `message.get_content()` gives the text.

    `answers` has what to say to a recipient in place of taking them, such as "550 Unknown".
    Once it has `silent_after` messages, it keeps the last and never says that it has.
    """

    def __init__(self):
        self.port = free_port(0)
        self.url = f"smtp://127.0.0.1:{self.port}"  # for TIMETABLER_EMAIL_URL
        self.answers = {}
        self.silent_after = None
        self.start()

    def start(self):
        self.server = Controller(self, hostname="127.0.0.1", port=self.port)
        self.server.start()

    def close(self):
        if self.server:
            self.server.stop()
        self.server = None

    def to(self, address):
        return [message for message in self if message["To"] == address]

    def keep(self, envelope):
        content = envelope.content.replace(b"\r\n", b"\n")
        self.append(message_from_bytes(content, policy=policy.default))

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.answers:
            return self.answers[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.keep(envelope)
        if len(self) == self.silent_after:
            await asyncio.Event().wait()
        return "250 OK"
