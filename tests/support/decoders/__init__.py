"""
Each decoder plays a module as its datasheet describes it, and shares no table with the product.
feed() takes bytes from the wire; whatever the datasheet does not allow is noted in errors.
"""
