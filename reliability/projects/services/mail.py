"""The few letters that the server sends, if it has been given a mail server."""

import logging

from django.conf import settings
from django.core.mail import send_mail

logger = logging.getLogger(__name__)


def can_send() -> bool:
    return bool(settings.SENDS_MAIL)


def send(address: str, subject: str, text: str) -> bool:
    if not (address and can_send()):
        return False
    try:
        return bool(send_mail(" ".join(subject.split()), text, None, [address]))
    except OSError:
        logger.exception("The mail server did not take a letter.")
        return False
