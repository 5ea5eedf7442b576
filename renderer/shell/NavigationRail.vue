<script setup lang="ts">
import icon from '../../assets/icons/icon.svg'
import { linkTo, useNavigation } from './navigation.ts'
import { SCREENS } from './screens.ts'

const navigation = useNavigation()
</script>

<template>
  <nav aria-label="Screens">
    <img :src="icon" alt="Porefront" width="34" height="34" />
    <a
      v-for="screen in SCREENS"
      :key="screen.name"
      :href="linkTo(screen.name, ...navigation.lastIdsOf(screen.name))"
      :aria-current="screen.name === navigation.screen ? 'page' : undefined"
    >
      <component :is="screen.icon" :size="19" :stroke-width="1.8" />
      {{ screen.label }}
    </a>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex-direction: column;
  grid-row: span 2;
  gap: 4px;
  padding: 7px 6px;
  overflow: auto;
  background: var(--rail);
}
img {
  align-self: center;
  margin-bottom: 12px;
}
a {
  display: grid;
  justify-items: center;
  gap: 3px;
  padding: 9px 0 7px;
  border-radius: 8px;
  outline-color: #7fd6df;
  color: #a9b4c4;
  font-size: 11px;
  font-weight: 500;
}
a:hover {
  color: #fff;
}
a[aria-current] {
  background: #26394a;
  color: #9be3ea;
}
</style>
