project('firmware', 'c')

executable('triangle', 'triangle.c', dependencies: dependency('vitrine'))
