subdir('unit')
subdir('fuzz')
subdir('promise')
